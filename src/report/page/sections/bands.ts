import type { BandStats, Description, MetricStats, RatedEvent } from "../../../analysis/description/result.js";
import { grouped } from "../../../domain/grouped.js";
import { metricNamed } from "../../../domain/metrics.js";
import { cdfChart, classSharesChart } from "../../charts/distribution.js";
import { classRange, counted, fixed, interval, significant, subjectName, titled } from "../../format.js";
import type { ReportInput } from "../../input.js";
import { type Content, markup } from "../../markup.js";
import { bandColours, classColours, INK } from "../../palette.js";
import { aside, chart, figure, folded, gallery, label, leftOut, legend, part, type Section, table } from "../blocks.js";
import { whyNoRoute, whyNoValues } from "../gaps.js";
import { hasLines } from "../service-words.js";
import { about, busiestFirst } from "../subjects.js";

const EVENT_NAMES: Record<RatedEvent, string> = {
  call_drop: "Dropped calls",
  call_failure: "Failed calls",
  handover: "Handovers",
  handover_failure: "Failed handovers",
};

function statsTable(overall: MetricStats, byBand: BandStats[], basis: "bins" | "samples"): Content {
  const rows = [...byBand.map((stats) => ({ band: stats.band, ...stats[basis] })), { band: "all", ...overall[basis] }];
  const metric = metricNamed(overall.metric);
  const { decimals } = metric;
  return table(rows, [
    byBand.length > 0 && label("Band (m)", (row) => row.band),
    figure(basis === "bins" ? "Bins" : "Samples", (row) => fixed(row.count)),
    figure(metric.unit.startsWith("dB") ? "Mean in dB" : "Mean", (row) => fixed(row.mean, decimals)),
    metric.powerMean && figure("Mean in power", (row) => fixed(row.power_mean, decimals)),
    figure("5th percentile", (row) => fixed(row.p05, decimals)),
    figure("Median", (row) => fixed(row.median, decimals)),
    figure("95th percentile", (row) => fixed(row.p95, decimals)),
    ...overall[basis].classes.map(({ name }, index) =>
      figure(`${name} (%)`, (row: (typeof rows)[number]) => fixed(row.classes[index].share_pct, 1)),
    ),
  ]);
}

/** With no lines the whole route lies in the last band, whose name would then mislead. */
function metricCharts(input: ReportInput, overall: MetricStats, byBand: BandStats[]): Content {
  const { bands, cdfs } = input.description;
  const bandName = (band: string): string => (hasLines(input) ? `${band} m` : "Route");
  const metric = metricNamed(overall.metric);
  const colours = bandColours(bands.length);
  const colourOf = (band: string): string =>
    hasLines(input) ? colours[bands.findIndex((summary) => summary.band === band)] : INK;
  const curves = cdfs.filter(about(overall)).filter(({ values }) => values.length > 0);
  const { classes } = overall.bins;
  const fills = classColours(metric, classes.length);
  return gallery([
    chart(
      "Cumulative distribution",
      cdfChart(curves, metric, colourOf),
      legend(
        curves.map(({ band, bins }) => ({
          name: `${bandName(band)} (n = ${fixed(bins)})`,
          colour: colourOf(band),
          shape: "line",
        })),
      ),
    ),
    chart(
      "Class shares",
      classSharesChart(byBand, metric, fills, bandName),
      legend(
        classes.map(({ name, from, to }, at) => ({ name: `${name} (${classRange(from, to)})`, colour: fills[at] })),
      ),
    ),
  ]);
}

function metricPart(input: ReportInput, overall: MetricStats): Content {
  const name = `${overall.tech} ${titled(metricNamed(overall.metric))}`;
  const byBand = input.description.band_stats.filter(about(overall)).filter(({ bins }) => bins.count > 0);
  const bandRows = hasLines(input) ? byBand : [];
  const ofSamples = statsTable(overall, bandRows, "samples");
  return markup`<h3>${name}</h3>${
    byBand.length === 0
      ? ofSamples
      : [
          metricCharts(input, overall, byBand),
          statsTable(overall, bandRows, "bins"),
          folded(`${subjectName(overall)} over raw samples`, ofSamples),
        ]
  }`;
}

function eventRates({ event_rates: rates, totals }: Description, isBanded: boolean): Content {
  const byKind = grouped(rates, ({ kind }) => kind);
  const rows = [
    ...grouped(
      rates.filter(({ km }) => km > 0),
      ({ band }) => band,
    ).values(),
  ];
  const columns = Array.from(byKind.keys(), (kind) =>
    figure(EVENT_NAMES[kind], (row: typeof rates) => {
      const rate = row.find((candidate) => candidate.kind === kind);
      const range = interval(rate?.low_per_km, rate?.high_per_km, (value) => significant(value, 2));
      return markup`${significant(rate?.per_km, 2)} (${fixed(rate?.events)})<small>${range}</small>`;
    }),
  );
  const unplaced = totals.events_without_position;
  return [
    table(rows, [
      isBanded && label("Band (m)", ([row]) => row.band),
      figure("km", ([row]) => fixed(row.km, 1)),
      ...columns,
    ]),
    aside([
      "Events for each km driven, with their count in brackets and the rate's 95\u00a0% interval.",
      unplaced > 0 && ` Left out for want of a position: ${counted(unplaced, "event")}.`,
    ]),
  ];
}

export function bandsSection(input: ReportInput): Section {
  const heading = { id: "bands", title: hasLines(input) ? "Service by distance band" : "Distributions" };
  const absent = whyNoValues(input);
  if (absent) return { ...heading, absent };

  const { description, context } = input;
  const noRoute = whyNoRoute(input);
  const noEvents =
    !description.event_rates.some(({ km }) => km > 0) && (noRoute ?? "no log records a call or a handover");
  const caveat =
    " The bands lie in different parts of the network, so a gap between them need not be an effect of the lines.";
  const introduction = markup`<p>What was measured, over ${context.settings.bin_m}&nbsp;m <b>bins</b> of road, so that a car
waiting at a light does not outweigh the route.${hasLines(input) && caveat}</p>`;
  const body = markup`${noRoute ? leftOut("Bands", noRoute) : introduction}
${busiestFirst(description.metric_stats, description.totals)
  .filter(({ samples }) => samples.count > 0)
  .map((overall) => metricPart(input, overall))}
${part("Events for each kilometre", noEvents, () => eventRates(description, hasLines(input)))}`;
  return { ...heading, body };
}
