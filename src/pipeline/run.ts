import { join } from "node:path";
import type { Inference } from "../analysis/inference/result.js";
import { coverageText } from "../analysis/service/main-coverage.js";
import type { TargetResult } from "../analysis/service/result.js";
import type { RefusedFile } from "../domain/provenance.js";
import { type Disk, realDisk } from "../store/disk.js";
import { type AssembledReport, assembleReport } from "./assemble/assemble.js";
import type { LateLog } from "./assemble/logs.js";
import { reportFolderOf } from "./assemble/report-folder.js";
import { checkDestinations } from "./destinations.js";
import { type Alarm, type Listener, LOG_STAGES, type LogStage } from "./events.js";
import { type Discovered, discoverInputs, identifyInputs } from "./inputs/find.js";
import { publishFolder } from "./publish-folder.js";
import { type Plan, planRun, requireLogs, settledBeforeMs } from "./settings/plan.js";
import type { PipelineSettings } from "./settings/schema.js";
import { Stopwatch } from "./stopwatch.js";
import { withServices } from "./with-services.js";
import type { RunServices } from "./services.js";

const MAX_LATE_LOGS_NAMED = 5;

/** The keys of a pipeline file, which outrank those of `pipeline`. Their paths count from the working folder. */
export interface RunOptions extends PipelineSettings {
  /** The path of a pipeline file. */
  pipeline?: string;
  onEvent?: Listener;
}

export interface RunSummary {
  /** The report's folder. */
  out: string;
  /** The path of `report.html`. */
  report: string;
  bundle: string | null;
  /** Some input is marked as synthetic. */
  synthetic: boolean;
  logs: number;
  samples: number;
  samples_in_zone: number;
  rejected_records: number;
  /** The files that could not be read. If there are any, the command exits with status 3. */
  refused: RefusedFile[];
  warnings: string[];
  headline: Inference["headline"];
  /** Where there are no lines: the coverage in words, which the command prints in place of the headline. */
  coverage_text: string | null;
  missed_targets: TargetResult[];
  /** What `--fail-on` would act on, whether or not it is given. */
  alarms: Alarm[];
  /** For how many logs each stage was run, and for how many its result was taken from the store. */
  stages: Record<LogStage, { ran: number; reused: number }>;
  /** `total` is wall-clock time. The other entries are summed over threads and workers. */
  timings_s: Record<string, number>;
}

/** Makes a report. Bad settings or input throw an `InputError`, and leave nothing behind. */
export function run(options: RunOptions): Promise<RunSummary> {
  return runOn(realDisk, options);
}

/** Does what `run` does, on a given disk. With `jobs: 1`, every write goes through `disk`. */
export async function runOn(disk: Disk, { pipeline, onEvent, ...overrides }: RunOptions): Promise<RunSummary> {
  const startMs = performance.now();
  const plan = await planRun(pipeline, overrides, Date.now());
  requireLogs(plan);
  checkDestinations(plan);
  const warnings: string[] = [];
  const stages = Object.fromEntries(LOG_STAGES.map((stage) => [stage, { ran: 0, reused: 0 }])) as RunSummary["stages"];
  const say: Listener = (event) => {
    if (event.event === "warning") warnings.push(event.message);
    if (event.event === "log") {
      for (const stage of LOG_STAGES) {
        if (event.ran.includes(stage)) stages[stage].ran++;
        else if (event.used) stages[stage].reused++;
      }
    }
    onEvent?.(event);
  };
  const watch = new Stopwatch();
  const discovered = await discoverInputs(plan, say);
  const assembled = await withServices(plan, disk, { say, watch }, (services) =>
    makeReport(plan, discovered, services, disk),
  );

  const { logs, lines, refused } = assembled.provenance;
  const missed = assembled.description.service.targets.filter(({ verdict }) => verdict === "missed");
  return {
    out: plan.out,
    report: join(plan.out, "report.html"),
    bundle: plan.bundle ?? null,
    synthetic: assembled.synthetic,
    logs: logs.length,
    samples: assembled.description.totals.samples,
    samples_in_zone: assembled.description.totals.in_zone,
    rejected_records: logs.reduce((sum, log) => sum + log.records.rejected, 0),
    refused,
    warnings,
    headline: assembled.inference.headline,
    coverage_text: lines.overhead === 0 ? coverageText(assembled.description, plan.settings.analysis) : null,
    missed_targets: missed,
    alarms: missed.length > 0 ? ["missed-target"] : [],
    stages,
    timings_s: timingsOf(watch, startMs),
  };
}

/** The seconds that each part of the work took, and the total since `startMs`. */
export function timingsOf(watch: Stopwatch, startMs: number): Record<string, number> {
  const timesMs = { ...watch.totalsMs, total: performance.now() - startMs };
  return Object.fromEntries(Object.entries(timesMs).map(([part, ms]) => [part, Math.round(ms) / 1000]));
}

async function makeReport(
  plan: Plan,
  discovered: Discovered,
  services: RunServices,
  disk: Disk,
): Promise<AssembledReport> {
  const { store, watch } = services;
  const settledMs = settledBeforeMs(plan, Date.now());
  const assembled = await assembleReport(
    await identifyInputs(discovered, services),
    plan.settings,
    services,
    settledMs,
  );
  if (assembled.lateLogs.length > 0) services.say({ event: "warning", message: lateLogsWarning(assembled.lateLogs) });

  await watch.time("publish", async () => {
    const reportFolder = reportFolderOf(assembled, plan.settings, plan.out, plan.store);
    await publishFolder(plan.out, reportFolder, store, disk);
    if (plan.bundle)
      await (await import("./audit/bundle.js")).writeBundle(plan.bundle, assembled, reportFolder, store, disk);
  });
  return assembled;
}

/** This warning depends on what the store held, so it goes to the listener and stays out of the report. */
function lateLogsWarning(logs: LateLog[]): string {
  const named = logs.slice(0, MAX_LATE_LOGS_NAMED).map(({ name, day }) => `${name} (${day})`);
  const more = logs.length > named.length ? ` and ${logs.length - named.length} more` : "";
  return (
    `Newly read, but of an earlier day than this report covers: ${named.join(", ")}${more}. ` +
    "Run those days again, or use `driveline nightly`, which does so by itself."
  );
}
