import type { Effect, Estimate, Inference, Split, SplitFactor } from "../../../analysis/inference/result.js";
import { grouped } from "../../../domain/grouped.js";
import { metricNamed } from "../../../domain/metrics.js";
import { forestChart, type ForestRow } from "../../charts/forest.js";
import { placeboChart } from "../../charts/placebo.js";
import { counted, fixed, NO_VALUE, pValue, subjectName, VERDICT_WORDS } from "../../format.js";
import type { ReportInput } from "../../input.js";
import { type Content, markup } from "../../markup.js";
import { VERDICT_COLOURS } from "../../palette.js";
import {
  aside,
  chart,
  figure,
  folded,
  gallery,
  type Key,
  label,
  legend,
  part,
  type Section,
  stack,
  table,
} from "../blocks.js";
import { whyNoEstimate } from "../gaps.js";
import { about, change, changeInterval, leadEffect, verdictTag } from "../subjects.js";
import { causePart, reachPart, testedColumns } from "./reach-and-cause.js";

const MAX_FOREST_ROWS = 14;

const GROUP_NAMES: Record<SplitFactor, (group: string) => string> = {
  mode: (group) => `${group} mode`,
  operator: (group) => `operator ${group}`,
  voltage_class: (group) => group,
  line: (group) => `line ${group}`,
  bts_in_zone: (group) => (group === "yes" ? "BTS in the zone" : "no BTS in the zone"),
  sector: (group) => (group === "facing" ? "sector facing line" : "other sectors"),
};

const groupName = ({ factor, group }: Split): string => GROUP_NAMES[factor](group);
const unitOf = ({ metric }: Effect): string => metricNamed(metric).change.unit;
const hasEstimate = ({ estimate }: Estimate): boolean => estimate !== null;

function forestRow(
  name: string,
  { estimate, low, high, stretches }: Estimate,
  verdict: Estimate["verdict"],
): ForestRow {
  return { name, estimate: estimate!, low, high, stretches, verdict };
}

function forests({ effects }: Inference, guide: Content): Content {
  const charts = Array.from(grouped(effects.filter(hasEstimate), unitOf), ([unit, group]) => {
    const { label, better } = metricNamed(group[0].metric);
    const rows = group.map((effect) => forestRow(subjectName(effect), effect, effect.adjusted_verdict));
    const note = `${better === "higher" ? "Left" : "Right"} of zero is worse.`;
    return chart(unit === "dB" ? "Levels and ratios" : label, forestChart(rows, unit), note);
  });
  const verdicts = [...new Set(effects.filter(hasEstimate).map((effect) => effect.adjusted_verdict))];
  const keys = verdicts.map((verdict): Key => {
    return { name: VERDICT_WORDS[verdict], colour: VERDICT_COLOURS[verdict], shape: "dot" };
  });
  return gallery([stack([guide, legend(keys)]), stack(charts)]);
}

function effectsTable({ effects, design }: Inference): Content {
  return [
    table<Effect>(effects, [
      label("Metric", subjectName),
      ...testedColumns("Zone minus reference"),
      figure("Crossings", (row) => fixed(row.crossings)),
      figure("Detectable loss", (row) => change(row, row.smallest_detectable_loss).replace("+", "")),
      effects.some((effect) => effect.more_places_needed) &&
        figure(`New places for ${design.target_loss_db}\u00a0dB`, (row) => fixed(row.more_places_needed)),
    ]),
    aside(`Verdicts and p allow for the number of metrics tested (Holm's method); each interval is that of its metric
alone. The detectable loss is the smallest that these drives would show four times in five.`),
    effects.some(({ basis }) => basis === "placebos") &&
      aside(`With fewer than ${design.min_stretches} stretches, the interval comes from the same crossings laid elsewhere
along the road, away from the lines. Such a verdict is about the places that were driven, not about lines in general.`),
  ];
}

function splits({ splits }: Inference, lead: Effect): Content {
  const ofLead = splits.filter(about(lead)).filter(hasEstimate);
  const factors = [...grouped(ofLead, ({ factor }) => factor).values()].filter((groups) => groups.length > 1);
  const shown = factors
    .sort((a, b) => Number(a[0].factor === "line") - Number(b[0].factor === "line"))
    .flat()
    .filter(({ factor, low }) => factor !== "line" || low !== null)
    .slice(0, MAX_FOREST_ROWS);
  const rows = [
    forestRow("all", lead, lead.verdict),
    ...shown.map((row) => forestRow(groupName(row), row, row.verdict)),
  ];
  const note = "Each verdict is that of its group tested alone; n counts stretches.";
  const guide = markup`<p>The same estimate within groups of crossings. Among many groups, one in twenty stands out by
chance; and two groups do not differ merely because one of them has a verdict.</p>`;
  return [
    shown.length > 0 ? gallery([stack(guide), chart(subjectName(lead), forestChart(rows, unitOf(lead)), note)]) : guide,
    folded(
      `Every group and metric (${counted(splits.length, "row")})`,
      table(splits, [
        label("Metric", subjectName),
        label("Group", groupName),
        label("Verdict, tested alone", (row) => verdictTag(row.verdict)),
        figure("Zone minus reference", (row) => change(row, row.estimate)),
        figure("95\u00a0% interval", changeInterval),
        figure("Adjusted p", (row) => pValue(row.adjusted_p_value)),
        figure("Stretches", (row) => fixed(row.stretches)),
      ]),
    ),
  ];
}

function placebos({ placebo_checks: checks }: Inference, lead: Effect): Content {
  const tested = checks.filter((check) => check.tested > 0 && check.estimate !== null);
  const shown = tested.find(about(lead)) ?? tested[0];
  const estimates = shown.placebos.filter(({ verdict }) => verdict !== "insufficient_data").map((row) => row.estimate!);
  const drawing = placeboChart(estimates, shown.estimate!, metricNamed(shown.metric).change.unit);
  const guide = markup`<p>The lines were moved sideways, to where there are none, and the same estimate was made again.
An effect of the lines should stand apart from these placebos. About one placebo in twenty gets a verdict by chance.</p>`;
  return [
    gallery([stack(guide), chart(subjectName(shown), drawing, `Each dot is one placebo; n = ${shown.tested}.`)]),
    table(tested, [
      label("Metric", subjectName),
      figure("Real lines", (row) => change(row, row.estimate)),
      figure("Placebos", (row) => row.tested),
      figure("As far from zero", (row) => row.as_large ?? NO_VALUE),
      figure("Rank p", (row) => pValue(row.rank_p_value)),
      figure("Called worse or better", (row) => row.false_alarms),
    ]),
  ];
}

export function effectsSection(input: ReportInput): Section {
  const heading = { id: "effects", title: "Effects" };
  const absent = whyNoEstimate(input);
  if (absent) return { ...heading, absent };

  const { inference } = input;
  const { design, effects } = inference;
  const quoted = leadEffect(inference);
  const lead = quoted && hasEstimate(quoted) ? quoted : effects.find(hasEstimate)!;
  const hasPlacebos = inference.placebo_checks.some((check) => check.tested > 0 && check.estimate !== null);
  const guide = markup`<p>Each effect is the mean within ${design.zone_m}&nbsp;m of a line (the <b>zone</b>) minus the mean
${design.reference_from_m} to ${design.reference_to_m}&nbsp;m from it on the same drive (the <b>reference</b>).
Neighbouring samples are not independent, so the unit of evidence is a ${design.stretch_m}&nbsp;m <b>stretch</b> of line,
however often it was driven.</p>
<p>Bars are 95&nbsp;% intervals, and n counts stretches. A hollow dot has too little data for an interval.</p>`;
  const body = markup`${forests(inference, guide)}${effectsTable(inference)}
${part("How far a loss reaches", false, () => reachPart(inference, lead))}
${part("Fading or interference", !inference.quality_effects.some(hasEstimate) && "too little was logged of both level and quality", () => causePart(inference))}
${part("Placebo check", !hasPlacebos && "the lines, moved sideways, met too few drives", () => placebos(inference, lead))}
${part("By group", inference.splits.length === 0 && "no group has an estimate", () => splits(inference, lead))}`;
  return { ...heading, body };
}
