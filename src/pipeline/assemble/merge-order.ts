import type { LogFacts } from "../../domain/log.js";
import { compareText } from "../../domain/order.js";
import type { LogJob, SummariseResult } from "../stages/results.js";

/** A log that has been through its stages, and waits to be merged. */
export interface SummarisedLog {
  job: LogJob;
  facts: LogFacts;
  summarise: SummariseResult;
  /** The first day that it has in the report. It is empty for a log with no times, and where days set no order. */
  firstDay: string;
}

/** Sorts logs by their first day. Logs of one day stay in the order of their names. */
export function byFirstDay(logs: readonly SummarisedLog[]): SummarisedLog[] {
  return logs.toSorted((a, b) => compareText(a.firstDay, b.firstDay));
}
