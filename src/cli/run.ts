import { existsSync } from "node:fs";
import type { Command } from "commander";
import type { TargetResult } from "../analysis/service/result.js";
import { DEFAULT_PIPELINE } from "../pipeline/settings/default-file.js";
import type { Alarm } from "../pipeline/events.js";
import type { RunOptions, RunSummary } from "../pipeline/run.js";
import { positiveInteger } from "./arguments.js";
import { exitStatusOf, failOnOption } from "./fail-on.js";
import { printable } from "./output.js";
import { createProgress, type LogFormat, logFormatOption, logJson } from "./progress.js";

type Flags = RunOptions & { logFormat: LogFormat; failOn?: Alarm[] };

export function addRun(program: Command): void {
  program
    .command("run")
    .description("read logs and lines, and write a report")
    .argument("[pipeline]", `a pipeline file, whose keys the flags outrank; ${DEFAULT_PIPELINE} if no logs are given`)
    .option("--logs <path...>", "drive-test logs: files, folders, globs or archives")
    .option("--gps <path...>", "GPS tracks recorded apart from the logs")
    .option("--lines <path...>", "power lines")
    .option("--sites <path...>", "tables of base stations")
    .option("--roads <path...>", "roads, for the background of the map")
    .option("--out <dir>", "the report's folder, which may hold {date} (default: driveline-report)")
    .option("--store <dir>", "the store, which reports may share (default: store in the report's folder)")
    .option("--timezone <zone>", "the zone of files that state none, and of --from and --to")
    .option("--date <YYYY-MM-DD>", "the day on which files that state none start")
    .option("--from <day>", "the first day to report on: YYYY-MM-DD, yesterday or today")
    .option("--to <day>", "the last day to report on")
    .option("--jobs <n>", "how many logs are worked on at once (default: the cores, up to 8)", positiveInteger)
    .option("--queue <redis://…>", "hand the logs to `driveline worker` processes")
    .option("--bundle <file.zip>", "also pack inputs, settings and report for an auditor")
    .addOption(failOnOption(["missed-target"]))
    .addOption(logFormatOption())
    .action(async (file: string | undefined, { logFormat, failOn, ...flags }: Flags) => {
      const pipeline =
        file ?? takePipeline(flags) ?? (!flags.logs && existsSync(DEFAULT_PIPELINE) ? DEFAULT_PIPELINE : undefined);
      const progress = createProgress(logFormat);
      const { run } = await import("../pipeline/run.js");
      const summary = await run({ ...flags, pipeline, onEvent: progress.onEvent }).finally(progress.end);
      if (logFormat === "json") logJson({ event: "summary", ...summary });
      console.log(logFormat === "json" ? printable(JSON.stringify(summary)) : summaryText(summary));
      process.exitCode = exitStatusOf(summary, failOn);
    });
}

/** Takes back a pipeline file that was given last. A flag swallows every path after it, as a shell's glob needs. */
function takePipeline({ logs, gps, lines, sites, roads }: RunOptions): string | undefined {
  const lists = [logs, gps, lines, sites, roads].filter((paths) => Array.isArray(paths));
  return lists.find((paths) => paths.length > 1 && /\.ya?ml$/i.test(paths.at(-1)!))?.pop();
}

export function missedTargetText({ name, value, unit, condition, required }: TargetResult): string {
  return `Target ${name} is missed: ${value} ${unit}, where it must be ${condition.replace("_", " ")} ${required}.`;
}

function summaryText(summary: RunSummary): string {
  const {
    logs,
    samples,
    samples_in_zone: inZone,
    rejected_records: rejected,
    refused,
    stages,
    timings_s: timings,
  } = summary;
  const count = (value: number): string => String(value).replace(/\B(?=(\d{3})+$)/g, ",");
  const reuse = Object.entries(stages).map(([stage, { ran, reused }]) => `${stage} ${ran} new, ${reused} reused`);
  const lines = [
    `${summary.synthetic ? "Synthetic data. " : ""}${summary.coverage_text ?? summary.headline.text}`,
    ...summary.missed_targets.map(missedTargetText),
    "",
    `Logs:     ${count(logs)}; records rejected: ${count(rejected)}; files refused: ${refused.length}`,
    `Samples:  ${count(samples)}; ${count(inZone)} in the zone`,
    `Stages:   ${reuse.join("; ")}`,
    `Time:     ${timings.total.toFixed(1)} s`,
    `Report:   ${summary.report}`,
    ...(summary.bundle ? [`Bundle:   ${summary.bundle}`] : []),
  ];
  return lines.map(printable).join("\n");
}
