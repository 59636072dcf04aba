import { dirname, join, relative, sep } from "node:path";
import { InputError } from "../../domain/errors.js";
import { readIfThere } from "../../store/files.js";
import { checkDestinations } from "../destinations.js";
import { resolveDay } from "../settings/days.js";
import { DATE_MARK, type Plan, planRun, requireLogs } from "../settings/plan.js";
import { type PipelineSettings, type ResultSettings, resultSettings } from "../settings/schema.js";

/** What stands for `{date}` in the folder of the report over all days. */
export const ALL = "all";
export const INDEX_FILE = "index.html";
export const STATE_FILE = "nightly.json";
/** The index and the state file both hold this text, which tells them from a user's own files. */
export const NIGHTLY_FORMAT = "driveline-nightly";

/** `out` and `bundle` still hold `{date}`. `settings.to` is the last day that may be reported on. */
export interface NightlyPlan extends Plan {
  /** The folder that holds all the reports, the index and the state. */
  root: string;
}

/** Reads the settings, and refuses those that make no sense night after night. It writes nothing. */
export async function planNightly(
  file: string | undefined,
  overrides: PipelineSettings,
  nowMs: number,
): Promise<NightlyPlan> {
  const plan = await planRun(file, overrides, nowMs, "nightly");
  requireLogs(plan);
  const refuse = (key: string, problem: string, remedy: string): never => {
    throw new InputError(problem, { file, key, remedy });
  };
  const isDated = (path: string): boolean => path.includes(DATE_MARK);
  if (!isDated(plan.out)) refuse("out", "must hold {date}, so that each day has a folder", "Set out: reports/{date}.");
  if (plan.bundle && !isDated(plan.bundle))
    refuse("bundle", "must hold {date}, so that each day has a bundle", "Set bundle: bundles/{date}.zip.");
  for (const [role, patterns] of Object.entries(plan.patterns)) {
    if (!patterns.some(isDated)) continue;
    refuse(role === "log" ? "logs" : role, "cannot hold a day", "Name the folder that holds the files of all days.");
  }

  const root = folderBeforeDate(plan.out);
  const store = plan.store === join(plan.out, "store") ? join(root, "store") : plan.store;
  if (isDated(store)) refuse("store", "cannot hold a day, since all days share it", "Set store: reports/store.");
  const yesterday = resolveDay("yesterday", plan.settings.timezone ?? "UTC", nowMs);
  const to = plan.settings.to && plan.settings.to < yesterday ? plan.settings.to : yesterday;
  if (plan.settings.from && plan.settings.from > to)
    refuse("from", `is after the last finished day, ${to}`, "Give an earlier day, or leave it out.");

  const nightly = { ...plan, root, store, settings: { ...plan.settings, to } };
  checkDestinations({ ...nightly, out: dated(plan.out, ALL), bundle: plan.bundle && dated(plan.bundle, to) });
  for (const path of [INDEX_FILE, STATE_FILE].map((name) => join(root, name))) {
    if (readIfThere(path)?.includes(NIGHTLY_FORMAT) !== false) continue;
    throw new InputError("is not Driveline's, and would be written over", {
      file: path,
      remedy: "Move it away, or give `out` another folder.",
    });
  }
  return nightly;
}

/** A path with `{date}` filled in. */
export function dated(template: string, name: string): string {
  return template.replaceAll(DATE_MARK, name);
}

/** A report's folder as the index and the summary name it. */
export function fromRoot({ root }: NightlyPlan, folder: string): string {
  return relative(root, folder).replaceAll(sep, "/");
}

function folderBeforeDate(path: string): string {
  return path.includes(DATE_MARK) ? folderBeforeDate(dirname(path)) : path;
}

/** Whether the job itself wrote this file. A folder of inputs may hold the reports too. */
export function isOwnFile({ root, bundle }: NightlyPlan, path: string): boolean {
  if (path === root + sep + INDEX_FILE || path === root + sep + STATE_FILE) return true;
  return bundle !== undefined && path.replace(/\d{4}-\d\d-\d\d(\.rev\d+)?/g, DATE_MARK) === bundle;
}

/** The settings of one of the job's reports. Parsing puts the keys in the order in which `verify` will find them. */
export function settingsFor(
  { settings }: NightlyPlan,
  own: Pick<ResultSettings, "from" | "to" | "daily">,
): ResultSettings {
  const entries = Object.entries({ ...settings, from: undefined, to: undefined, daily: undefined, ...own });
  return resultSettings.parse(Object.fromEntries(entries.filter(([, value]) => value !== undefined)));
}
