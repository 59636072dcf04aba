/**
 * Merges a report's logs a day at a time, and notes how the figures stood after each. What an earlier run worked out
 * is taken from the store, so a new day costs one day's work however many lie before it.
 */
import { evidence } from "../../analysis/inference/evidence.js";
import { inferEffects } from "../../analysis/inference/infer.js";
import { type DayFigures, dayFigures, type History } from "../../analysis/nightly/daily.js";
import { type Look, looksAt } from "../../analysis/nightly/looks.js";
import { Merge, type Summary } from "../../analysis/tally.js";
import { InputError } from "../../domain/errors.js";
import { TALLIES } from "../../report/parts.js";
import type { FileRecord } from "../../store/manifest.js";
import { pack } from "../../store/pack.js";
import type { StageResult } from "../../store/store.js";
import { periodOf } from "../settings/days.js";
import type { RunContext } from "../stages/context.js";
import { stageKey } from "../stages/keys.js";
import { recallLog } from "../stages/recall.js";
import type { LogJob } from "../stages/results.js";
import type { RunServices } from "../services.js";
import type { StoreEntries } from "./store-entries.js";
import { daysOfLog, groupByDay } from "./log-days.js";
import type { LogsPlan } from "./logs-plan.js";
import { byFirstDay, type SummarisedLog } from "./merge-order.js";
import { outcomesOf } from "./outcomes.js";

export const MERGE_STAGE = "merge";
/**
 * The latest two snapshots are kept at each of these intervals, in days, so that a late log finds one shortly before
 * it.
 */
const SNAPSHOT_STRIDES = [1, 4, 16, 64];
const PIECE_BYTES = 2 ** 20;

export type Snapshot = StageResult<null, { state: FileRecord }>;
type DatedLog = SummarisedLog & { days: string[] };

/** One day of the merge. Its keys cover its own logs and all before them. */
interface MergeDay {
  day: string;
  starting: SummarisedLog[];
  snapshotKey: string;
  looksKey: string;
}

export async function mergeDayByDay(
  logs: SummarisedLog[],
  plan: LogsPlan,
  storeEntries: StoreEntries,
  services: RunServices,
): Promise<{ merge: Merge; history: History }> {
  const { settings, context } = plan;
  const { store } = services;
  const dated: DatedLog[] = [];
  for (const log of logs) dated.push({ ...log, days: await daysOfLog(log.job, log.facts, settings.timezone, store) });
  const byDay = groupByDay(dated, settings);
  const basis = stageKey(
    MERGE_STAGE,
    context.settings,
    context.vertices.sha256,
    context.sectors.sha256,
    settings.timezone,
  );

  const daily: DayFigures[] = [];
  for (const [day, dayLogs] of byDay) {
    const key = stageKey("day", basis, day, keysOf(dayLogs));
    const result =
      store.recall<StageResult<DayFigures>>(key) ??
      store.remember({ key, value: await figuresOf(day, dayLogs, plan, services), files: {} });
    storeEntries.keep(result);
    daily.push(result.value);
  }

  const waiting = byFirstDay(logs).reverse();
  let snapshotKey = basis;
  const steps = [...byDay.keys()].map((day): MergeDay => {
    const starting: SummarisedLog[] = [];
    while (waiting.length > 0 && waiting.at(-1)!.firstDay <= day) starting.push(waiting.pop()!);
    snapshotKey = stageKey(MERGE_STAGE, snapshotKey, day, keysOf(starting));
    return { day, starting, snapshotKey, looksKey: stageKey("look", snapshotKey) };
  });
  const { merge, looks } = await mergeDays(steps, plan, services);
  await addLogs(merge, waiting.reverse(), context, services); // Any that are left have nothing on the report's days.
  storeEntries.stages.push(...steps.map((step) => step.looksKey), ...keptSteps(steps).map((step) => step.snapshotKey));
  return { merge, history: { daily, looks } };
}

/** Merges day after day. It resumes from the latest undamaged snapshot up to which every day's looks are stored. */
async function mergeDays(
  steps: MergeDay[],
  plan: LogsPlan,
  services: RunServices,
): Promise<{ merge: Merge; looks: Look[] }> {
  const { store, watch } = services;
  const looks = steps.map((step) => store.recall<StageResult<Look[]>>(step.looksKey)?.value);
  const merge = new Merge(TALLIES, plan.analysis);
  let done = looks.includes(undefined) ? looks.indexOf(undefined) : steps.length;
  for (; done > 0; done--) {
    const snapshot = store.recall<Snapshot>(steps[done - 1].snapshotKey);
    const state = snapshot && watch.time("resume", () => store.readPacked<Summary>(snapshot.files.state));
    if (!state) continue;
    watch.time("resume", () => merge.add(state));
    break;
  }

  const kept = keptSteps(steps);
  for (let index = done; index < steps.length; index++) {
    const { day, starting, snapshotKey, looksKey } = steps[index];
    await addLogs(merge, starting, plan.context, services);
    if (!looks[index]) {
      looks[index] = watch.time("analyse", () => looksAt(day, inferEffects(merge.stateOf(evidence), plan.analysis)));
      store.remember({ key: looksKey, value: looks[index], files: {} });
    }
    if (!kept.includes(steps[index])) continue;
    const state = watch.time("resume", () => store.put("cache", "bin", inPieces(pack(merge.save()))));
    store.remember({ key: snapshotKey, value: null, files: { state } });
  }
  return { merge, looks: looks.flatMap((ofDay) => ofDay!) };
}

/** Groups the parts into small pieces. The store copies each piece, so one large piece would double the memory used. */
function* inPieces(parts: Uint8Array[]): Generator<Uint8Array[]> {
  for (let start = 0, end = 0; start < parts.length; start = end) {
    for (let bytes = 0; end < parts.length && bytes < PIECE_BYTES; end++) bytes += parts[end].length;
    yield parts.slice(start, end);
  }
}

function keptSteps(steps: MergeDay[]): MergeDay[] {
  const isKept = (count: number): boolean =>
    SNAPSHOT_STRIDES.some((stride) => count % stride === 0 && steps.length - count < 2 * stride);
  return steps.filter((_, index) => isKept(index + 1));
}

/** Computes one day's figures. A log may run past midnight, so each is summarised for this day's period alone. */
async function figuresOf(
  day: string,
  logs: SummarisedLog[],
  plan: LogsPlan,
  services: RunServices,
): Promise<DayFigures> {
  const { timezone } = plan.settings;
  const period = periodOf({ from: day, to: day, timezone });
  const tracks = plan.context.tracks.filter(
    ({ firstMs, lastMs }) => firstMs < period.endMs && lastMs >= period.startMs,
  );
  const context = { ...plan.context, period, tracks };
  const merge = new Merge(TALLIES, plan.analysis);
  const jobs = logs.map((log) => log.job);
  for await (const summary of summariesOf(jobs, context, services))
    services.watch.time("analyse", () => merge.add(summary));
  return services.watch.time("analyse", () =>
    dayFigures(day, merge.describe(timezone), inferEffects(merge.stateOf(evidence), plan.analysis)),
  );
}

async function addLogs(merge: Merge, logs: SummarisedLog[], context: RunContext, services: RunServices): Promise<void> {
  const { store, watch } = services;
  for (const { job, summarise } of logs) {
    const stored = watch.time("analyse", () => store.readPacked<Summary>(summarise.files.summary));
    // This may be the first check of the file's hash. If it is damaged, the log goes through its stages again.
    const summaries = stored ? [stored] : summariesOf([job], context, services);
    for await (const summary of summaries) watch.time("analyse", () => merge.add(summary));
  }
}

async function* summariesOf(jobs: LogJob[], context: RunContext, services: RunServices): AsyncGenerator<Summary> {
  const checking = { ...services, recallFrom: services.store };
  for await (const [{ input }, outcome] of outcomesOf("log", jobs, context, recallLog, checking)) {
    if ("fault" in outcome) throw new InputError(outcome.reason, { file: input.name, remedy: "Run again." });
    yield services.store.requirePacked<Summary>(outcome.result.summarise!.files.summary);
  }
}

function keysOf(logs: SummarisedLog[]): string[] {
  return logs.map((log) => log.summarise.key);
}
