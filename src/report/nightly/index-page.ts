import { readFileSync } from "node:fs";
import type { Finding } from "../../analysis/description/result.js";
import { isFound } from "../../analysis/inference/fit.js";
import type { Verdict } from "../../analysis/inference/result.js";
import { packagePath } from "../../domain/package.js";
import { counted, fixed, minuteOf, NO_VALUE, VERDICT_WORDS, withUnit } from "../format.js";
import { type Content, Markup, markup } from "../markup.js";
import { aside, type Column, figure, folded, label, prose, table } from "../page/blocks.js";
import { CLASS_WORDS } from "../page/class-words.js";
import { MAX_FINDINGS_SHOWN as MAX_FINDINGS_IN_REPORT } from "../page/sections/findings.js";
import { titleOf } from "../page/sections/masthead.js";
import { decimalsOf, measuredText } from "../page/sections/targets.js";
import { rangeText } from "../page/service-words.js";
import { type IndexedDay, type IndexInput, reportLink } from "./index-input.js";
import { evidence, trends } from "./trends.js";
import { reasonsText, whatChanged } from "./what-changed.js";

const MAX_FINDINGS_SHOWN = 10;
const MAX_DAYS_SHOWN = 14;

const ANSWERS: Record<Verdict, string> = {
  degraded: "Service is worse near the lines.",
  improved: "Service is better near the lines.",
  no_detectable_effect: "No effect of the lines is established.",
  insufficient_data: "There is too little data to say whether service differs near the lines.",
};

/** Renders `index.html`, the page that an operator opens each morning. It has no script. */
export function renderIndex(input: IndexInput): string {
  const { settings, provenance } = input;
  const styles = readFileSync(packagePath("dist", "browser", "report.css"), "utf8");
  const section = (id: string, title: string, body: Content): Content =>
    body && markup`<section id="${id}"><h2>${title}</h2>\n${body}</section>\n`;
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta name="generator" content="driveline-nightly">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${titleOf(input)}${settings.synthetic && " (synthetic data)"}</title>
<link rel="icon" href="data:,">
<style>${new Markup(styles)}</style></head>
<body${settings.synthetic && markup` class="of-synthetic-data"`}><main>
<header><h1>${titleOf(input)}</h1>
<p class="campaign">${campaign(input)}</p>
${settings.synthetic && markup`<p class="notice synthetic"><b>Synthetic data.</b> This page says nothing about a real network.</p>`}</header>
<section id="changes" class="answer ${input.verdict}"><h2>What changed</h2>
${whatChanged(input.changes)}
<p>${standing(input)} ${reportLink(input.all, "Open the report over all days.")}</p></section>
${section("trends", "Trends by day", trends(input))}
${section("evidence", "The effect as evidence grew", provenance.lines.overhead > 0 && evidence(input))}
${section("targets", "Targets", targets(input))}
${section("findings", "Open findings", provenance.lines.overhead > 0 && findings(input))}
${section("days", "Days", days(input))}</main>
<footer>${settings.synthetic && "Synthetic data. "}Made by Driveline ${provenance.version}. ${settings.attribution}</footer>
</body></html>
`.source;
}

function campaign({ history: { daily }, description: { totals } }: IndexInput): string {
  const span = [...new Set([daily[0]?.day, daily.at(-1)?.day])].join(" to ");
  const facts = [counted(daily.length, "day"), counted(totals.logs, "log"), counted(totals.samples, "sample")];
  return [span, ...facts, withUnit(fixed(totals.km), "km")].filter(Boolean).join(" · ");
}

/** Says where things stand over all days, whether or not they changed. */
function standing({ verdict, headline, description, provenance }: IndexInput): string {
  const open = description.findings.filter(({ status }) => status !== "gone").length;
  const missed = description.service.targets.filter((target) => target.verdict === "missed").length;
  const hasLines = provenance.lines.overhead > 0;
  const sentences = [
    hasLines && ANSWERS[verdict],
    isFound(headline.verdict) &&
      headline.verdict !== verdict &&
      `The report over all days calls it ${VERDICT_WORDS[headline.verdict]}, but makes no allowance for looking every night.`,
    hasLines && `${counted(open, "finding is", "findings are")} open.`,
    missed > 0 && `${counted(missed, "target is", "targets are")} missed.`,
    provenance.refused.length > 0 && `${counted(provenance.refused.length, "file")} cannot be read.`,
  ];
  return sentences.filter(Boolean).join(" ");
}

function targets({ description: { service } }: IndexInput): Content {
  if (service.targets.length === 0) return null;
  return table(service.targets, [
    label("Target", ({ name }) => name),
    prose("Requirement", ({ requirement }) => requirement),
    figure("Over all days", measuredText),
    figure("Interval", (target) => rangeText(target, decimalsOf(target)) || NO_VALUE),
    label("Verdict", ({ verdict }) => (verdict === "missed" ? markup`<span class="degraded">missed</span>` : verdict)),
  ]);
}

function findings({ description, all }: IndexInput): Content {
  const open = description.findings.filter(({ status }) => status !== "gone");
  const gone = description.findings.filter(({ status }) => status === "gone");
  const columns: Column<Finding>[] = [
    figure("Rank", ({ rank }) => rank),
    label("Fault", (finding) => `${finding.tech} ${CLASS_WORDS[finding.class]}`),
    prose("Place", ({ place, rank }) =>
      rank <= MAX_FINDINGS_IN_REPORT ? reportLink(all, place, `#finding-${rank}`) : place,
    ),
    label("Strength", ({ strength }) => strength),
    figure("Passes", (finding) => `${fixed(finding.affected_passes)} of ${fixed(finding.tested_passes)}`),
    figure("First seen (UTC)", (finding) => minuteOf(finding.first_seen)),
    figure("Last seen (UTC)", (finding) => minuteOf(finding.last_seen)),
    label("Status", ({ status }) => status),
  ];
  return [
    open.length === 0 ? aside("None.") : partlyFolded(open, MAX_FINDINGS_SHOWN, columns, "more"),
    gone.length > 0 && folded(`${fixed(gone.length)} gone on later passes`, table(gone, columns)),
    open.length > 0 &&
      markup`<p class="aside">${reportLink(all, "The report over all days")} has their evidence and remedies.</p>`,
  ];
}

function days({ days, history, description }: IndexInput): Content {
  if (days.length === 0) return null;
  const figures = new Map(history.daily.map((row) => [row.day, row]));
  const revisions = ({ revisions }: IndexedDay): Content =>
    revisions.map(
      ({ report, reasons }) => markup`<div>${reportLink(report, report)} was replaced: ${reasonsText(reasons)}</div>`,
    );
  const columns: Column<IndexedDay>[] = [
    label("Day", ({ day, report }) => reportLink(report, day)),
    figure("Logs", ({ day }) => fixed(figures.get(day)?.logs)),
    figure("Samples", ({ day }) => fixed(figures.get(day)?.samples)),
    figure("km", ({ day }) => fixed(figures.get(day)?.km, 1)),
    figure("Findings", ({ day }) => fixed(figures.get(day)?.findings)),
    ...(description.service.targets.length > 0
      ? [figure<IndexedDay>("Targets missed", ({ day }) => fixed(figures.get(day)?.targets_missed))]
      : []),
    prose("Earlier reports", (day) => (day.revisions.length > 0 ? revisions(day) : NO_VALUE)),
  ];
  return partlyFolded(days.toReversed(), MAX_DAYS_SHOWN, columns, "earlier");
}

function partlyFolded<Row>(rows: Row[], shown: number, columns: Column<Row>[], rest: string): Content {
  const others = rows.slice(shown);
  return [
    table(rows.slice(0, shown), columns),
    others.length > 0 && folded(`${fixed(others.length)} ${rest}`, table(others, columns)),
  ];
}
