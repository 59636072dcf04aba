import { dirname, join } from "node:path";
import type { Finding } from "../../analysis/description/result.js";
import type { Verdict } from "../../analysis/inference/result.js";
import type { TargetVerdict } from "../../analysis/service/result.js";
import { InputError } from "../../domain/errors.js";
import { type Changes, type DayChange, type FindingBrief, isNoChange } from "../../report/nightly/changes.js";
import type { Disk } from "../../store/disk.js";
import { readIfThere } from "../../store/files.js";
import { refuseNewerFormat } from "../../store/manifest.js";
import type { AssembledReport } from "../assemble/assemble.js";
import { NIGHTLY_FORMAT, STATE_FILE } from "./plan.js";

const FORMAT_VERSION = 1;

export interface DayState {
  /** A hash of the day's inputs and of the settings. Null once its logs are gone. */
  fingerprint: string | null;
  /** Its earlier reports, oldest first, each with the reasons for which it was replaced. */
  revisions: { report: string; reasons: string[] }[];
}

/** What the last complete run knew. It is written last, so the next run reports the changes of a killed one. */
export interface NightlyState {
  format: typeof NIGHTLY_FORMAT;
  format_version: number;
  days: Record<string, DayState>;
  /** The status of every finding ever listed, by key. One that drops off the list and comes back is then not new. */
  findings: Record<string, "open" | "gone">;
  targets: { name: string; verdict: TargetVerdict }[];
  refused: string[];
  /** Null before the first run. */
  verdict: Verdict | null;
  /** The changes of the latest run that had any. */
  changes: Changes | null;
}

export function readState(root: string): NightlyState {
  const file = join(root, STATE_FILE);
  const bytes = readIfThere(file);
  const nothing = { days: {}, findings: {}, targets: [], refused: [], verdict: null, changes: null };
  if (!bytes) return { format: NIGHTLY_FORMAT, format_version: FORMAT_VERSION, ...nothing };
  let state: NightlyState | undefined;
  try {
    state = JSON.parse(String(bytes));
  } catch {
    // The file is refused as damaged below.
  }
  refuseNewerFormat(file, state?.format_version ?? 0, FORMAT_VERSION);
  if (state && Object.keys(nothing).every((key) => key in state)) return state;
  throw new InputError("is damaged", {
    file,
    remedy: "Delete it. The reports stay, but the next run takes every day and finding for new.",
  });
}

/** The state after a run, and how it differs from the one before. `all` is the report over all days. */
export function nextState(
  before: NightlyState,
  updated: { days: NightlyState["days"]; changes: DayChange[] },
  all: AssembledReport,
  verdict: Verdict,
): { state: NightlyState; changes: Changes } {
  const { findings, service } = all.description;
  const { refused } = all.provenance;
  const statusOf = ({ status }: Finding): "open" | "gone" => (status === "gone" ? "gone" : "open");
  const wasOpen = ({ key }: Finding): boolean => before.findings[key] === "open";
  const targets = service.targets.map(({ name, verdict }) => ({ name, verdict }));
  const changes: Changes = {
    days: updated.changes,
    new_findings: findings.filter((finding) => statusOf(finding) === "open" && !wasOpen(finding)).map(briefOf),
    gone_findings: findings.filter((finding) => statusOf(finding) === "gone" && wasOpen(finding)).map(briefOf),
    changed_targets: targets
      .map(({ name, verdict }) => ({
        name,
        was: before.targets.find((was) => was.name === name)?.verdict ?? null,
        verdict,
      }))
      .filter(({ was, verdict }) => was !== verdict),
    newly_refused: refused.filter(({ name }) => !before.refused.includes(name)),
    changed_verdict: before.verdict === null || verdict === before.verdict ? null : { was: before.verdict, verdict },
  };
  const state: NightlyState = {
    ...before,
    days: updated.days,
    findings: { ...before.findings, ...Object.fromEntries(findings.map((each) => [each.key, statusOf(each)])) },
    targets,
    refused: refused.map(({ name }) => name),
    verdict,
    changes: isNoChange(changes) ? before.changes : changes,
  };
  return { state, changes };
}

function briefOf({ key, tech, class: fault, strength, place, lon, lat, first_seen, last_seen }: Finding): FindingBrief {
  return { key, tech, class: fault, strength, place, lon, lat, first_seen, last_seen };
}

/** Replaces a file in one step, unless it has this text already. Only one run at a time may call this. */
export async function replaceFile(path: string, text: string, disk: Disk): Promise<void> {
  const temporary = join(dirname(path), ".nightly.part");
  disk.remove(temporary);
  if (String(readIfThere(path)) === text) return;
  disk.append(temporary, text);
  await disk.sync(temporary);
  disk.rename(temporary, path);
  await disk.sync(dirname(path));
}
