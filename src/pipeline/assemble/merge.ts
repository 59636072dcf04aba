import type { AnalysisContext } from "../../analysis/context.js";
import { Describer } from "../../analysis/description/describe.js";
import { Inferrer } from "../../analysis/inference/infer.js";
import type { LogFacts } from "../../domain/log.js";
import { compareText } from "../../domain/order.js";
import type { RunContext } from "../stages/context.js";
import type { LogJob, SummariseResult } from "../stages/results.js";
import type { LogSummary } from "../stages/summarise.js";

/** A log that has been through its stages, and waits to be merged. */
export interface SummarisedLog {
  job: LogJob;
  facts: LogFacts;
  summarise: SummariseResult;
  /** The first day that it has in the report. It is empty for a log with no times, and where days set no order. */
  firstDay: string;
}

export interface MergeState {
  description: ReturnType<Describer["snapshot"]>;
  inference: ReturnType<Inferrer["snapshot"]>;
}

/** Adds up the logs' summaries. The figures depend on the order in which they are added. */
export class Merge {
  readonly describer: Describer;
  readonly inferrer: Inferrer;

  constructor(analysis: AnalysisContext, { settings }: RunContext) {
    this.describer = new Describer(analysis);
    this.inferrer = new Inferrer(analysis, { fieldCouplingIsSet: settings.exposure.field_coupling !== undefined });
  }

  add(log: string, { tally, evidence }: LogSummary): void {
    this.describer.add(log, tally);
    this.inferrer.add(log, evidence);
  }

  snapshot(): MergeState {
    return { description: this.describer.snapshot(), inference: this.inferrer.snapshot() };
  }

  /** Resumes from a snapshot, with the same result as an unbroken merge. Call it before any `add`. */
  restore({ description, inference }: MergeState): void {
    this.describer.restore(description);
    this.inferrer.restore(inference);
  }
}

/** Sorts logs by their first day. Logs of one day stay in the order of their names. */
export function byFirstDay(logs: readonly SummarisedLog[]): SummarisedLog[] {
  return logs.toSorted((a, b) => compareText(a.firstDay, b.firstDay));
}
