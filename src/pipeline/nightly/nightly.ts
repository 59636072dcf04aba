import { join } from "node:path";
import type { Verdict } from "../../analysis/inference/result.js";
import type { History } from "../../analysis/nightly/daily.js";
import { type Look, overallVerdict } from "../../analysis/nightly/looks.js";
import type { TargetResult } from "../../analysis/service/result.js";
import type { RefusedFile } from "../../domain/provenance.js";
import type { Changes, DayChange } from "../../report/nightly/changes.js";
import type { IndexedDay } from "../../report/nightly/index-input.js";
import { claim } from "../../store/claim.js";
import { type Disk, realDisk } from "../../store/disk.js";
import { readIfThere } from "../../store/files.js";
import { CLAIMS_FOLDER } from "../../store/open-store.js";
import { isPublished } from "../../store/publish.js";
import type { Alarm, Listener } from "../events.js";
import { discoverInputs, identifyInputs } from "../inputs/find.js";
import { type RunOptions, timingsOf } from "../run.js";
import { settledBeforeMs } from "../settings/plan.js";
import { Stopwatch } from "../stopwatch.js";
import { withServices } from "../with-services.js";
import type { RunServices } from "../services.js";
import { updateAllDays } from "./all-days.js";
import { updateDays } from "./days.js";
import { listenersFor, withoutRepeatedMessages } from "./messages.js";
import { ALL, dated, fromRoot, INDEX_FILE, isOwnFile, type NightlyPlan, planNightly, STATE_FILE } from "./plan.js";
import { SizeCheckedStore } from "./size-checked-store.js";
import { nextState, type NightlyState, readState, replaceFile } from "./state.js";
import { groupInputsByDay } from "./inputs-by-day.js";

export type NightlyOptions = RunOptions;

/** The changes are those since the last run. The other figures are of the report over all days. */
export interface NightlySummary extends Changes {
  /** The folder that holds the reports. The folders in `days` are relative to it. */
  out: string;
  /** The path of the index page. */
  index: string;
  /** The folder of the report over all days. */
  all: string;
  synthetic: boolean;
  logs: number;
  samples: number;
  /** The verdict over all metrics. It allows for looking every night, which the report's own headline does not. */
  verdict: Verdict;
  /** Each effect after the latest day, with an interval that allows for looking every night. */
  effects: Look[];
  open_findings: number;
  /** The targets missed over all days, where `day` is null, and those missed on a day that is new or revised. */
  missed_targets: (TargetResult & { day: string | null })[];
  /** What `--fail-on` would act on, whether or not it is given. */
  alarms: Alarm[];
  /** The files that were refused. If there are any, the command exits with status 3. */
  refused: RefusedFile[];
  warnings: string[];
  timings_s: Record<string, number>;
}

/**
 * Brings a folder of reports up to date: one for each finished day, one over all days, and an index. It may be run as
 * often or as seldom as one likes, and killed at any moment. Takes a pipeline file's path, or the options of `run`.
 */
export function nightly(options: NightlyOptions | string): Promise<NightlySummary> {
  return nightlyOn(realDisk, Date.now(), typeof options === "string" ? { pipeline: options } : options);
}

/** As `nightly`, at a given time. With `jobs: 1`, every write goes through `disk`. */
export async function nightlyOn(
  disk: Disk,
  nowMs: number,
  { pipeline, onEvent, ...overrides }: NightlyOptions,
): Promise<NightlySummary> {
  const startMs = performance.now();
  const plan = await planNightly(pipeline, overrides, nowMs);
  const warnings: string[] = [];
  const say = withoutRepeatedMessages((event) => {
    if (event.event === "warning") warnings.push(event.message);
    onEvent?.(event);
  });
  const watch = new Stopwatch();
  const summary = await withServices(plan, disk, { say, watch }, async (services) => {
    // Two at once would each revise the same day, so the second waits.
    const ours = await claim(disk, join(plan.store, CLAIMS_FOLDER), "nightly", ["nightly"]);
    return update(plan, settledBeforeMs(plan, nowMs), services, disk).finally(ours.release);
  });
  return { ...summary, warnings, timings_s: timingsOf(watch, startMs) };
}

async function update(
  plan: NightlyPlan,
  settledMs: number,
  services: RunServices,
  disk: Disk,
): Promise<Omit<NightlySummary, "warnings" | "timings_s">> {
  const { root } = plan;
  const { store, watch } = services;
  const before = readState(root);
  const allDir = dated(plan.out, ALL);
  const discovered = await discoverInputs(plan, services.say);
  for (const found of Object.values(discovered)) found.files = found.files.filter(({ path }) => !isOwnFile(plan, path));
  const inputs = await identifyInputs(discovered, services);
  const listeners = listenersFor(inputs, services.say);
  const recallFrom = new SizeCheckedStore(store.dir, store.runId);
  const withSizeCheckedStore = (say: Listener): RunServices => ({ ...services, say, recallFrom });

  const inputsByDay = await groupInputsByDay(inputs, plan, settledMs, withSizeCheckedStore(listeners.grouping));
  const updated = await updateDays(before.days, {
    plan,
    inputsByDay,
    services: { ...services, say: listeners.day },
    disk,
  });
  const lastDay = [...inputsByDay.days.keys()].at(-1);
  const all = await updateAllDays(inputs, lastDay, plan, settledMs, withSizeCheckedStore(listeners.all), disk);

  const { description, provenance, synthetic } = all;
  const history = all.history as History;
  const effects = history.looks.filter((look) => look.day === lastDay);
  const verdict = overallVerdict(effects);
  const { state, changes } = nextState(before, updated, all, verdict);
  const { renderIndex } = await import("../../report/nightly/index-page.js");
  const page = watch.time("report", () => {
    const days = daysToIndex(state, plan);
    const settings = { ...plan.settings.report, synthetic };
    const found = { description, provenance, history, effects, verdict, headline: all.inference.headline };
    return renderIndex({ ...found, settings, changes: state.changes, days, all: fromRoot(plan, allDir) });
  });
  await replaceFile(join(root, INDEX_FILE), page, disk);
  await replaceFile(join(root, STATE_FILE), `${JSON.stringify(state, null, 2)}\n`, disk);

  const missed = [
    ...description.service.targets.map((target) => ({ day: null, ...target })),
    ...changes.days.flatMap((change) => targetsOn(change, plan)),
  ].filter((target) => target.verdict === "missed");
  const alarms: Alarm[] = [];
  if (changes.new_findings.length > 0) alarms.push("new-finding");
  if (missed.length > 0) alarms.push("missed-target");
  return {
    out: root,
    index: join(root, INDEX_FILE),
    all: allDir,
    synthetic,
    logs: provenance.logs.length,
    samples: description.totals.samples,
    ...changes,
    verdict,
    effects,
    open_findings: description.findings.filter(({ status }) => status !== "gone").length,
    missed_targets: missed,
    alarms,
    refused: provenance.refused,
  };
}

/** The days whose reports still exist. Users may delete any report, and the index then leaves it out. */
function daysToIndex({ days }: NightlyState, plan: NightlyPlan): IndexedDay[] {
  const { out, root } = plan;
  return Object.entries(days)
    .filter(([day]) => isPublished(dated(out, day)))
    .map(([day, { revisions }]) => ({
      day,
      report: fromRoot(plan, dated(out, day)),
      revisions: revisions.filter(({ report }) => isPublished(join(root, report))),
    }));
}

/** The targets of a new or revised day. They are read from its report, which a killed run may have written. */
function targetsOn({ day, change }: DayChange, plan: NightlyPlan): NightlySummary["missed_targets"] {
  if (plan.settings.targets.length === 0 || (change !== "new" && change !== "revised")) return [];
  const report = JSON.parse(String(readIfThere(join(dated(plan.out, day), "report.json")) ?? "{}"));
  return (report.description?.service?.targets ?? []).map((target: TargetResult) => ({ day, ...target }));
}
