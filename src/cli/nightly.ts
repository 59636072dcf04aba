import { join } from "node:path";
import type { Command } from "commander";
import type { Alarm } from "../pipeline/events.js";
import type { NightlyOptions, NightlySummary } from "../pipeline/nightly/nightly.js";
import { positiveInteger } from "./arguments.js";
import { exitStatusOf, failOnOption } from "./fail-on.js";
import { printable } from "./output.js";
import { createProgress, type LogFormat, logFormatOption, logJson } from "./progress.js";
import { DEFAULT_PIPELINE } from "../pipeline/settings/default-file.js";
import { missedTargetText } from "./run.js";

const MAX_LINES_OF_A_KIND = 10;

type Flags = NightlyOptions & { logFormat: LogFormat; failOn?: Alarm[] };

export function addNightly(program: Command): void {
  program
    .command("nightly")
    .description("bring a folder of reports up to date: one for each finished day, one over all days, and an index")
    .argument("[pipeline]", "a pipeline file whose out holds {date}", DEFAULT_PIPELINE)
    .option("--out <dir>", "the folder of a day's report, which must hold {date}")
    .option("--store <dir>", "the store (default: store beside the reports)")
    .option("--to <day>", "the last day to report on (default: yesterday)")
    .option("--jobs <n>", "how many logs are worked on at once (default: the cores, up to 8)", positiveInteger)
    .option("--queue <redis://…>", "hand the logs to `driveline worker` processes")
    .addOption(failOnOption(["new-finding", "missed-target"]))
    .addOption(logFormatOption())
    .action(async (pipeline: string, { logFormat, failOn, ...flags }: Flags) => {
      const progress = createProgress(logFormat);
      const { nightly } = await import("../pipeline/nightly/nightly.js");
      const summary = await nightly({ ...flags, pipeline, onEvent: progress.onEvent }).finally(progress.end);
      if (logFormat === "json") logJson({ event: "summary", ...summary });
      console.log(logFormat === "json" ? printable(JSON.stringify(summary)) : await summaryText(summary));
      process.exitCode = exitStatusOf(summary, failOn);
    });
}

async function summaryText(summary: NightlySummary): Promise<string> {
  const { DAY_CHANGE_WORDS, findingText, verdictChangeText } = await import("../report/nightly/changes.js");
  const { counted, VERDICT_WORDS } = await import("../report/format.js");
  const dayText = ({ day, change, reasons, earlier }: NightlySummary["days"][number]): string => {
    const kept = earlier ? [`The earlier report is kept in ${join(summary.out, earlier)}`] : [];
    return [`${day} ${DAY_CHANGE_WORDS[change]}.`, ...shortened(reasons), ...kept].join(" ");
  };
  const news = [
    ...shortened(summary.days.filter(({ change }) => change === "new").map(dayText)),
    ...shortened(summary.days.filter(({ change }) => change !== "new").map(dayText)),
    ...shortened(summary.new_findings.map((finding) => `New finding: ${findingText(finding)}.`)),
    ...shortened(summary.gone_findings.map((finding) => `Gone: ${findingText(finding)}.`)),
    ...(summary.changed_verdict ? [verdictChangeText(summary.changed_verdict)] : []),
  ];
  const missed = summary.missed_targets.map((target) => `${target.day ?? "All days"}: ${missedTargetText(target)}`);
  const totals = [
    counted(summary.logs, "log"),
    counted(summary.samples, "sample"),
    counted(summary.open_findings, "open finding"),
    `${counted(summary.refused.length, "file")} refused`,
  ];
  const lines = [
    ...(news.length > 0 ? news : ["No day is new or changed."]),
    ...shortened(missed),
    "",
    `All days:       ${totals.join("; ")}${summary.synthetic ? " (synthetic data)" : ""}`,
    `Near the lines: ${VERDICT_WORDS[summary.verdict]}`,
    `Time:           ${summary.timings_s.total.toFixed(1)} s`,
    `Index:          ${summary.index}`,
  ];
  return lines.map(printable).join("\n");
}

function shortened(lines: string[]): string[] {
  const more = lines.length - MAX_LINES_OF_A_KIND;
  return more > 0 ? [...lines.slice(0, MAX_LINES_OF_A_KIND), `And ${more} more.`] : lines;
}
