import { barX, gridY, line, text } from "@observablehq/plot";
import type { BandStats, Cdf } from "../../analysis/description/result.js";
import type { Metric } from "../../domain/metrics.js";
import { fixed, titled } from "../format.js";
import type { Markup } from "../markup.js";
import { MUTED } from "../palette.js";
import { drawChart, footAxis, sideAxis } from "./frame.js";

const BAR_PX = 21;

/** Draws one metric's cumulative distribution, with a curve for each band. */
export function cdfChart(cdfs: Cdf[], metric: Metric, colourOf: (band: string) => string): Markup {
  // The nearest band is drawn last, on top.
  const points = cdfs.toReversed().flatMap(({ band, values, at_or_below_pct: shares }) => {
    const colour = colourOf(band);
    return [{ x: values[0], y: 0, colour }, ...values.map((x, index) => ({ x, y: shares[index], colour }))];
  });
  return drawChart(`Cumulative distribution of ${metric.label} by band`, {
    height: 210,
    marginLeft: 30,
    x: { ...footAxis(titled(metric)), inset: 2 },
    y: { ...sideAxis("Bins at or below (%)"), domain: [0, 100] },
    color: { type: "identity" },
    marks: [gridY([0, 20, 40, 60, 80, 100]), line(points, { x: "x", y: "y", stroke: "colour", curve: "step-after" })],
  });
}

/** Draws the share of each band's bins in each class of a metric. `colours` are in the order of the classes. */
export function classSharesChart(
  stats: BandStats[],
  metric: Metric,
  colours: string[],
  bandName: (band: string) => string,
): Markup {
  const nameOf = ({ band }: BandStats): string => bandName(band);
  const bars = stats.flatMap((row) => {
    let total = 0;
    return row.bins.classes.map(({ share_pct: share }, index) => {
      return { y: nameOf(row), x1: total, x2: (total += share ?? 0), colour: colours[index] };
    });
  });
  return drawChart(`Shares of the classes of ${metric.label} by band`, {
    height: 38 + BAR_PX * stats.length,
    marginTop: 4,
    marginLeft: 70,
    marginRight: 72,
    x: { ...footAxis("Share of bins (%)"), domain: [0, 100], ticks: 5 },
    y: { domain: stats.map(nameOf), label: null, tickSize: 0, padding: 0.18 },
    color: { type: "identity" },
    marks: [
      barX(bars, { y: "y", x1: "x1", x2: "x2", fill: "colour" }),
      text(stats, {
        y: nameOf,
        text: (row) => `n = ${fixed(row.bins.count)}`,
        frameAnchor: "right",
        textAnchor: "start",
        dx: 5,
        fill: MUTED,
      }),
    ],
  });
}
