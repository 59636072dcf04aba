/** The library: what the commands do, as functions. Bad input throws an `InputError`; nothing prints or exits. */
export { run, type RunOptions, type RunSummary } from "./pipeline/run.js";
export { nightly, type NightlyOptions, type NightlySummary } from "./pipeline/nightly/nightly.js";
export type { PipelineSettings } from "./pipeline/settings/schema.js";
export type { RunEvent } from "./pipeline/events.js";
export { type Verification, verify, type VerifyOptions } from "./pipeline/audit/verify.js";
export type { Difference } from "./pipeline/audit/difference.js";
export { inspect, type Inspection, type InspectOptions } from "./pipeline/inspect.js";
export { init, type InitOptions, type InitResult } from "./pipeline/init.js";
export { gc, type GcOptions, type GcResult } from "./pipeline/gc.js";
export { type RunningWorker, startWorker, type WorkerEvent, type WorkerOptions } from "./pipeline/runners/worker.js";

export {
  type OpenReport,
  openReport,
  query,
  SqlError,
  type SqlParameter,
  type SqlRow,
  type SqlValue,
} from "./store/sql/open-report.js";
export { explore, exportExplorer } from "./explorer/explore.js";
export type { SiteServer } from "./explorer/server.js";
export { compareReports } from "./report/compare/compare-reports.js";
export type { Comparison } from "./report/compare/comparison.js";
export { plan, type PlanOptions } from "./pipeline/planning/plan.js";
export type { DrivePlan, Stop } from "./pipeline/planning/drive-plan.js";
export { type Manifest, readManifest } from "./store/manifest.js";
export type { ReportJson } from "./report/report-json.js";

export { listModels, runModel } from "./pipeline/run-model.js";
export * as physics from "./models/public-physics.js";

export { InputError, type InputPlace } from "./domain/errors.js";
export { type Metric, type MetricName, METRICS, type Tech } from "./domain/metrics.js";
export type { ColumnSpec, Table } from "./domain/table.js";
export { VERSION } from "./domain/package.js";
