import type { Description } from "../../analysis/description/result.js";
import { evidence } from "../../analysis/inference/evidence.js";
import { infer } from "../../analysis/inference/infer.js";
import type { Inference } from "../../analysis/inference/result.js";
import type { History } from "../../analysis/nightly/daily.js";
import { Merge, type Summary } from "../../analysis/tally.js";
import type { LogRecord } from "../../domain/provenance.js";
import { TALLIES } from "../../report/parts.js";
import { LOG_STAGES } from "../events.js";
import { type Input, stillWrittenWarning } from "../inputs/input.js";
import { dayOf } from "../settings/days.js";
import type { ResultSettings } from "../settings/schema.js";
import type { RunContext } from "../stages/context.js";
import { recallLog } from "../stages/recall.js";
import type { PlacingStats } from "../stages/results.js";
import type { RunServices } from "../services.js";
import type { StoreEntries } from "./store-entries.js";
import type { InputList } from "./input-list.js";
import type { LogsPlan } from "./logs-plan.js";
import { byFirstDay, type SummarisedLog } from "./merge-order.js";
import { type OutcomeOf, outcomesOf } from "./outcomes.js";
import { siteWarnings } from "./site-warnings.js";
import { fileWarnings, positionWarnings } from "./warnings.js";

export interface AnalysedLogs {
  records: LogRecord[];
  description: Description;
  infer(): Inference;
  /** The figures of each day, present only with the setting `daily`. */
  history?: History;
  /** How many logs were left out because they are of other days, or still being written. */
  leftOut: number;
  firstPosition: PlacingStats["firstPosition"];
  /** The logs that were read for the first time, and begin before the first day of the report. */
  lateLogs: LateLog[];
}

export interface LateLog {
  name: string;
  day: string;
}

/** Takes every log through its stages, and merges their summaries in a fixed order. */
export async function analyseLogs(
  plan: LogsPlan,
  storeEntries: StoreEntries,
  inputList: InputList,
  services: RunServices,
): Promise<AnalysedLogs> {
  const { jobs, settings, context, analysis } = plan;
  const { store, say, watch } = services;
  let merge = new Merge(TALLIES, analysis);
  const addToMerge = ({ summarise }: SummarisedLog): void =>
    watch.time("analyse", () => merge.add(store.requirePacked<Summary>(summarise.files.summary)));
  // Names mostly sort as days do, so logs are merged as they come until one is out of that order.
  let isMergedSoFar = !settings.daily;
  const summarised: SummarisedLog[] = [];
  const lateLogs: LateLog[] = [];
  const records: LogRecord[] = [];
  let firstPosition: PlacingStats["firstPosition"] = null;
  let [done, otherDays, unfinished] = [0, 0, 0];

  for await (const [job, outcome] of outcomesOf("log", jobs, context, recallLog, services)) {
    const { input } = job;
    const { name } = input;
    const ran = "fault" in outcome ? [] : LOG_STAGES.filter((stage) => stage in outcome.timesMs);
    const firstMs = "fault" in outcome ? null : outcome.result.read.value.first_time_ms;
    if (ran.includes("read") && firstMs !== null && firstMs < context.period.startMs)
      lateLogs.push({ name, day: dayOf(firstMs, settings.timezone) });
    if (isUnfinished(input, outcome, plan.settledBeforeMs)) {
      unfinished++;
      say({ event: "warning", message: stillWrittenWarning(name) });
    } else if ("fault" in outcome) {
      inputList.setAside(input, outcome);
    } else if (!outcome.result.place || !outcome.result.summarise) {
      otherDays++;
    } else {
      const { read, place, summarise } = outcome.result;
      for (const file of [input, ...(job.sides ?? [])]) inputList.use(file);
      storeEntries.keep(read, place, summarise);
      const warnings = [
        ...read.value.warnings,
        ...positionWarnings(name, read.value, place.value, context),
        ...siteWarnings(place.value),
      ];
      records.push({ log: name, sha256: input.sha256, ...read.value, warnings, ...place.value.counts });
      for (const message of fileWarnings(name, records.at(-1)!)) say({ event: "warning", message });
      firstPosition ??= place.value.firstPosition;
      const log = { job, facts: read.value, summarise, firstDay: firstDayOf(firstMs, context, settings) };
      isMergedSoFar &&= log.firstDay >= (summarised.at(-1)?.firstDay ?? "");
      summarised.push(log);
      if (isMergedSoFar) addToMerge(log);
    }
    say({ event: "log", name, done: ++done, total: jobs.length, ran, used: records.at(-1)?.log === name });
  }

  if (otherDays > 0) say({ event: "note", message: `Logs outside the chosen days: ${otherDays}.` });
  let history: History | undefined;
  if (settings.daily) {
    const { mergeDayByDay } = await import("./day-by-day.js");
    ({ merge, history } = await mergeDayByDay(summarised, plan, storeEntries, services));
  } else if (!isMergedSoFar) {
    merge = new Merge(TALLIES, analysis);
    for (const log of byFirstDay(summarised)) addToMerge(log);
  }
  const description = watch.time("analyse", () => merge.describe(settings.timezone));
  const leftOut = otherDays + unfinished;
  const options = { fieldCouplingIsSet: settings.exposure.field_coupling !== undefined };
  const inferAll = (): Inference => infer(merge.stateOf(evidence), analysis, options);
  return { records, description, infer: inferAll, history, leftOut, firstPosition, lateLogs };
}

function firstDayOf(firstMs: number | null, { period }: RunContext, settings: ResultSettings): string {
  if (firstMs === null || (settings.merge_order === "name" && !settings.daily)) return "";
  return dayOf(Math.max(firstMs, period.startMs), settings.timezone);
}

/**
 * Whether a log is still being written. A new file that is refused counts too, since it may be too short to read yet.
 */
export function isUnfinished({ stamp }: Input, outcome: OutcomeOf<"log">, settledBeforeMs: number): boolean {
  const isFresh = stamp.modifiedMs > settledBeforeMs;
  if ("fault" in outcome) return outcome.fault === "changed" || (outcome.fault === "refused" && isFresh);
  return isFresh && !outcome.result.read.value.complete;
}
