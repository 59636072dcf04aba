import { line, rectX, ruleX, ruleY, text } from "@observablehq/plot";
import type { Finding, Pass, RoadProfile } from "../../../analysis/description/result.js";
import { ruleOf } from "../../../analysis/description/signature.js";
import type { AnalysisSettings } from "../../../analysis/settings.js";
import { metricNamed, metricsOf } from "../../../domain/metrics.js";
import { drawChart, footAxis, shortened, sideAxis } from "../../charts/frame.js";
import { capitalised, counted, fixed, minuteOf, NO_VALUE, titled } from "../../format.js";
import type { ReportInput } from "../../input.js";
import { type Content, type Markup, markup } from "../../markup.js";
import { FINDING, INK, MUTED, ZONE } from "../../palette.js";
import { aside, bullets, figure, folded, type Key, label, legend, type Section, table, viewerLink } from "../blocks.js";
import { CLASS_WORDS } from "../class-words.js";
import { whyNoDiagnosis } from "../gaps.js";
import { hasSeveralOperators } from "../service-words.js";

/** The page and its map show this many findings. The exports have the rest. */
export const MAX_FINDINGS_SHOWN = 50;
const FINDINGS_UNFOLDED = 5;
const FINDINGS_OPEN = 3;

const STRENGTH_WORDS: Record<Finding["strength"], string> = {
  unusual: "unusual",
  repeated: "repeated, not unusual",
  unconfirmed: "unconfirmed",
};

/** Shows the finding on the map; where scripts are off, it leads to its entry in the list. */
export function findingLink({ rank }: Finding, text: string): Markup {
  return markup`<a href="#finding-${rank}" data-finding="${rank}">${text}</a>`;
}

function placeFacts(finding: Finding): Markup {
  const facts = [
    ["Line", finding.line_name ? `${finding.line_name} (${finding.line_id})` : finding.line_id],
    ["Distance to it", `${fixed(finding.distance_m)} m`],
    [
      "Nearest tower",
      `${finding.tower_id}${finding.tower_ref ? ` (no. ${finding.tower_ref})` : ""}, ${fixed(finding.tower_distance_m)} m away`,
    ],
    ["Cell", finding.cell ?? NO_VALUE],
    ["Latitude, longitude", `${finding.lat.toFixed(5)}, ${finding.lon.toFixed(5)}`],
  ];
  return markup`<dl class="facts">${facts.map(([name, value]) => markup`<div><dt>${name}</dt><dd>${value}</dd></div>`)}</dl>`;
}

function placeAndPasses(finding: Finding): Markup {
  const { passes, tested_passes: total, tech } = finding;
  const which = passes.length < total ? `the latest ${passes.length} of ${fixed(total)} passes` : "each pass";
  return folded(
    `The place, and ${which}`,
    [
      placeFacts(finding),
      table(passes, [
        label(
          "Time (UTC)",
          (pass) => markup`${minuteOf(pass.time)} ${viewerLink(pass.log, Date.parse(pass.time), "View")}`,
        ),
        label("Log and line", (pass) => `${pass.log}:${pass.source_line}`),
        figure("Bins affected", (pass) => {
          const share = `${pass.affected_bins} of ${pass.tested_bins}`;
          return pass.affected ? markup`<b>${share}</b>` : share;
        }),
        ...metricsOf(tech).map((metric) => figure(titled(metric), (pass: Pass) => fixed(pass[metric.name], 1))),
      ]),
    ],
    { print: finding.rank <= FINDINGS_OPEN },
  );
}

const COMPASS = ["north", "north-east", "east", "south-east", "south"];

/**
 * Draws a finding's level or quality along the road, one line a pass, with the zone shaded and the tower marked.
 * `threshold` is where the metric turns weak or bad. Gives nothing where no pass measured it.
 */
function roadProfileChart(
  finding: Finding,
  profile: RoadProfile,
  kind: "level" | "quality",
  threshold: number,
): Markup | undefined {
  const metric = metricNamed(profile[`${kind}_metric`]);
  const points = profile.passes
    .flatMap((values, pass) =>
      values[kind].flatMap((y, at) => (y === null ? [] : [{ x: profile.offsets_m[at], y, pass }])),
    )
    .sort((a, b) => Number(finding.passes[a.pass].affected) - Number(finding.passes[b.pass].affected));
  if (points.length === 0) return undefined;

  const reachM = profile.offsets_m.at(-1)!;
  const clamp = (offsetM: number): number => Math.min(Math.max(offsetM, -reachM), reachM);
  const towerM = clamp(profile.tower_offset_m);
  const tower = `tower ${shortened(finding.tower_id, 22)}`;
  const isAbreast = towerM === profile.tower_offset_m;
  const towards = COMPASS[Math.round(profile.heading_deg / 45)];
  return drawChart(`${metric.label} along the road on each pass by ${tower}`, {
    height: 160,
    marginLeft: 34,
    x: { ...footAxis(`Metres along the road, going ${towards}`), domain: [-reachM, reachM], ticks: 5 },
    y: { ...sideAxis(titled(metric)), nice: true, ticks: 4, grid: true },
    marks: [
      rectX(profile.zones_m, { x1: ([from]) => clamp(from), x2: ([, to]) => clamp(to), fill: ZONE, fillOpacity: 0.25 }),
      ruleY([threshold], { stroke: MUTED, strokeDasharray: "3,3" }),
      isAbreast ? ruleX([towerM], { stroke: INK }) : null,
      line(points, {
        x: "x",
        y: "y",
        z: "pass",
        stroke: ({ pass }) => (finding.passes[pass].affected ? FINDING : MUTED),
        strokeWidth: 1.2,
        strokeOpacity: 0.7,
      }),
      text([towerM], {
        x: [towerM],
        text: [isAbreast ? tower : towerM < 0 ? `← ${tower}` : `${tower} →`],
        frameAnchor: "top",
        textAnchor: towerM < -reachM / 2 ? "start" : towerM > reachM / 2 ? "end" : "middle",
        dy: -11,
      }),
    ],
  });
}

/** The metric that shows the fault comes first. The other shows whether it goes with it. */
function evidenceCharts(finding: Finding, settings: AnalysisSettings): Content {
  const { profile } = finding;
  if (!profile) return false;
  const { weakDbm, qualities } = ruleOf(finding.tech, settings);
  const { bad } = qualities.find(({ metric }) => metric.name === profile.quality_metric)!;
  const charts = [
    roadProfileChart(finding, profile, "level", weakDbm),
    roadProfileChart(finding, profile, "quality", bad),
  ];
  return markup`<div class="profiles">${finding.class === "coverage" ? charts : charts.reverse()}</div>`;
}

function history({ status, first_seen: first, last_seen: last }: Finding): string {
  const [firstDay, lastDay] = [first, last].map((time) => time.slice(0, 10));
  if (status === "gone") return `gone on passes since ${lastDay}`;
  return firstDay === lastDay ? `seen on ${firstDay}` : `seen from ${firstDay} to ${lastDay}`;
}

/** The map's script copies an entry to show it beside the finding's place. */
function entry(finding: Finding, settings: AnalysisSettings): Markup {
  const { rank, strength, status } = finding;
  const agreement = `${finding.affected_passes} of ${counted(finding.tested_passes, "pass", "passes")}`;
  const latest = finding.passes.findLast(({ affected }) => affected) ?? finding.passes.at(-1)!;
  const inspect = finding.points_to_tower && status !== "gone" && " · inspect this tower first";
  return markup`<details class="finding" id="finding-${rank}"${rank <= FINDINGS_OPEN && markup` open data-print`}>
<summary><span class="rank ${strength}">${rank}</span><span><b>${capitalised(CLASS_WORDS[finding.class])} ${finding.place}</b>
<small>${finding.tech} · ${agreement} · ${STRENGTH_WORDS[strength]} · ${history(finding)}${inspect}</small></span></summary>
<p>${finding.evidence} <span class="to-map">${findingLink(finding, "Show on the map")}</span>
${viewerLink(latest.log, Date.parse(latest.time))}</p>
${evidenceCharts(finding, settings)}<p class="caption">What to do</p>${bullets(finding.remedies)}
${placeAndPasses(finding)}</details>\n`;
}

const CHART_KEYS: Key[] = [
  { name: "A pass that shows the fault", colour: FINDING, shape: "line" },
  { name: "A pass that does not", colour: MUTED, shape: "line" },
  { name: "The zone", colour: `${ZONE}66` },
];

export function findingsSection(input: ReportInput): Section {
  const heading = { id: "findings", title: "Findings" };
  const { findings, totals } = input.description;
  if (findings.length === 0) {
    return { ...heading, absent: whyNoDiagnosis(input) ?? "no place within the zone shows a fault" };
  }
  const entries = findings.slice(0, MAX_FINDINGS_SHOWN).map((finding) => entry(finding, input.context.settings));
  const rest = entries.slice(FINDINGS_UNFOLDED);
  const total = `${counted(totals.findings, "finding")} in all. tables/findings.csv and the map layers hold ${fixed(findings.length)}.`;
  const pooled =
    hasSeveralOperators(input) &&
    " The passes of all operators are taken together, so a fault of one alone shows as passes that disagree.";
  const body = markup`<p>Places within the zone, the strongest first. <b>Unusual</b>: repeated passes agree, and places
away from the lines are seldom even half as bad. <b>Repeated</b>: passes agree, but that alone does not point to the line.
<b>Unconfirmed</b>: one pass, or passes that disagree.${pooled}</p>
${aside("In the charts, the dashed line marks a weak level or a bad quality. The upright one is where the road comes abreast of the tower, which may stand well to one side.")}
${legend(CHART_KEYS)}${entries.slice(0, FINDINGS_UNFOLDED)}
${rest.length > 0 && folded(counted(rest.length, "more finding"), rest)}
${totals.findings > entries.length && aside(total)}`;
  return { ...heading, body };
}
