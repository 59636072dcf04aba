import type { Description } from "../../analysis/description/result.js";
import type { DayFigures } from "../../analysis/nightly/daily.js";
import type { Look } from "../../analysis/nightly/looks.js";
import type { KpiName } from "../../analysis/service/result.js";
import { isLevel, levelMetricOf, metricNamed, type Tech, TECHS } from "../../domain/metrics.js";
import { difference, fixed, interval, subjectName, VERDICT_WORDS } from "../format.js";
import { type Content, markup } from "../markup.js";
import { aside, chart, figure, folded, gallery, label, legend, table } from "../page/blocks.js";
import { dayChart, type DayChartOptions, type DayPoint } from "./day-chart.js";
import type { IndexInput } from "./index-input.js";

/** These colours are from Okabe and Ito's set, which colour-blind readers can tell apart. */
const TECH_COLOURS: Record<Tech, string> = { GSM: "#0072b2", UMTS: "#009e73", LTE: "#d55e00", NR: "#cc79a7" };

interface Trend {
  title: string;
  unit: string;
  kind: DayChartOptions["kind"];
  pointsOf(row: DayFigures): DayPoint[];
  /** Names a technology's line in the legend, where the technology alone would not say what is drawn. */
  keyOf?(tech: Tech, description: Description): string;
}

const column =
  (name: "km" | KpiName): Trend["pointsOf"] =>
  (row) =>
    row[name] === null ? [] : [{ day: row.day, value: row[name] }];

const byTech =
  (name: "mean_dbm" | "weak_pct"): Trend["pointsOf"] =>
  ({ day, levels }) =>
    levels.map((level) => ({ day, value: level[name], colour: TECH_COLOURS[level.tech] }));

/** In GSM the lowest class lies well below what a report calls weak, so the legend gives its edge. */
function lowestClassName(tech: Tech, { metric_stats: stats }: Description): string {
  const level = levelMetricOf(tech);
  const edge = stats.find((row) => row.tech === tech && row.metric === level.name)?.samples.classes[0].to;
  return typeof edge === "number" ? `${tech} ${level.label} below ${edge}\u00a0dBm` : tech;
}

const TRENDS: Trend[] = [
  { title: "Mean received level", unit: "dBm", kind: "level", pointsOf: byTech("mean_dbm") },
  {
    title: "Road in the lowest class of level",
    unit: "%",
    kind: "amount",
    pointsOf: byTech("weak_pct"),
    keyOf: lowestClassName,
  },
  { title: "Calls set up", unit: "%", kind: "amount", pointsOf: column("call_setup_success_pct") },
  { title: "Calls dropped", unit: "%", kind: "amount", pointsOf: column("call_drop_pct") },
  { title: "Handovers completed", unit: "%", kind: "amount", pointsOf: column("handover_success_pct") },
  { title: "Distance driven", unit: "km", kind: "amount", pointsOf: column("km") },
];

function spanOf(daily: DayFigures[]): [string, string] {
  return [daily[0].day, daily.at(-1)!.day];
}

export function trends({ history: { daily }, description }: IndexInput): Content {
  if (daily.length === 0) return aside("No finished day has a log yet.");
  const charts = TRENDS.map(({ title, unit, kind, pointsOf, keyOf }) => {
    const points = daily.flatMap(pointsOf);
    const techs = TECHS.filter((tech) => points.some(({ colour }) => colour === TECH_COLOURS[tech]));
    const key =
      techs.length > 0 &&
      legend(
        techs.map((tech) => ({ name: keyOf?.(tech, description) ?? tech, colour: TECH_COLOURS[tech], shape: "dot" })),
      );
    return points.length > 0 && chart(title, dayChart(unit, points, { span: spanOf(daily), kind }), key);
  });
  return [aside("Each point is one day alone, and days differ in the roads driven."), gallery(charts)];
}

export function evidence({ history: { daily, looks }, effects }: IndexInput): Content {
  const measured = effects.filter(({ estimate }) => estimate !== null);
  if (measured.length === 0) return aside("No drive has passed through both the zone and its reference yet.");
  const chartOf = (latest: Look): Content => {
    const points = looks
      .filter(({ tech, metric, estimate }) => tech === latest.tech && metric === latest.metric && estimate !== null)
      .map(({ day, estimate, low, high }): DayPoint => ({ day, value: estimate!, low, high }));
    const unit = metricNamed(latest.metric).change.unit;
    const drawing = dayChart(`Zone minus reference (${unit})`, points, { span: spanOf(daily), kind: "difference" });
    return chart(subjectName(latest), drawing, null);
  };
  const isShown = (look: Look): boolean =>
    isLevel(metricNamed(look.metric)) || look.verdict === "degraded" || look.verdict === "improved";
  const others = measured.filter((look) => !isShown(look));
  const amount = (look: Look) => (value: number | null) => difference(value, metricNamed(look.metric));
  const verdict = (word: Look["verdict"]): Content => markup`<span class="${word}">${VERDICT_WORDS[word]}</span>`;
  return [
    aside(
      "Each point rests on all the drives up to its day. The band is a 95 % interval that holds on all days at once, " +
        "so one may act on the first day that it leaves zero. It is wider than the interval in a report, which is for one look.",
    ),
    gallery(measured.filter(isShown).map(chartOf)),
    others.length > 0 && folded("The other metrics", gallery(others.map(chartOf))),
    table(measured, [
      label("Metric", subjectName),
      figure("Difference", (look) => `${amount(look)(look.estimate)} ${metricNamed(look.metric).change.unit}`),
      figure("Interval", (look) => interval(look.low, look.high, amount(look))),
      figure("Stretches", (look) => fixed(look.stretches)),
      label("Alone", (look) => verdict(look.verdict)),
      label("Among all metrics", (look) => verdict(look.adjusted_verdict)),
    ]),
  ];
}
