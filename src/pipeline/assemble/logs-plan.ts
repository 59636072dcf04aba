import type { AnalysisContext } from "../../analysis/context.js";
import type { ResultSettings } from "../settings/schema.js";
import type { RunContext } from "../stages/context.js";
import type { LogJob } from "../stages/results.js";

/** A report's logs, and all that is needed to take them through their stages. */
export interface LogsPlan {
  jobs: LogJob[];
  settings: ResultSettings;
  context: RunContext;
  analysis: AnalysisContext;
  /** An incomplete log that was modified after this time is left for a later run. */
  settledBeforeMs: number;
}
