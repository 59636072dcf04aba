import * as Plot from "@observablehq/plot";
import type { Axis, LinesPanel, Series } from "../model.js";
import { drawable, extent, scaleOf } from "./scales.js";
import { colourOf, DASHES } from "./style.js";

export function linesChart({ x, y, series, levels = [], shadeFrom }: LinesPanel): Plot.PlotOptions {
  const curves = series.map((one) => pointsOf(one, x, y));
  const points = curves.flat();
  const marks = curves.map((curve, index) => {
    const { style } = series[index];
    const colour = colourOf(series[index], index);
    if (style === "dots" || curve.length === 1)
      return Plot.dot(curve, { fill: colour, r: 3, clip: Boolean(x.domain ?? y.domain) });
    // Classes often coincide, so each series of steps is drawn a little above the one before.
    const steps = style === "steps" && ({ curve: "step", dy: 2 * ((series.length - 1) / 2 - index) } as const);
    return Plot.line(curve, {
      stroke: colour,
      strokeDasharray: style === "dashed" ? DASHES : undefined,
      clip: true,
      ...steps,
    });
  });
  const across = points.map((point) => point[0]);
  const heights = [...points.map((point) => point[1]), ...levels.map((level) => drawable(level.y, y))];
  const levelText = { y: "y", text: "label", dy: -7, fill: "#555", stroke: "white" } as const;
  const shownLevels = levels.filter((level) => !y.domain || (level.y >= y.domain[0] && level.y <= y.domain[1]));
  const hasClasses = series.some(({ style }) => style === "steps");
  return {
    x: { ...scaleOf(x, across), grid: true, labelAnchor: "center", inset: 4 },
    y: {
      ...scaleOf(y, heights),
      grid: true,
      nice: !y.domain && !y.log,
      inset: 4,
      ...(hasClasses && { ticks: 8, inset: 8 }),
    },
    marks: [
      shadeFrom && shadeMarks(shadeFrom, x.domain ?? extent(across)),
      Plot.ruleY(shownLevels, { y: "y", stroke: "#777", strokeDasharray: "2,3" }),
      ...marks,
      shownLevels.map((level) => Plot.text([level], { ...levelText, frameAnchor: clearerSide(curves, level.y, y) })),
    ],
  };
}

function pointsOf(series: Series, x: Axis, y: Axis): number[][] {
  const halfTurn = y.wraps && y.domain ? (y.domain[1] - y.domain[0]) / 2 : Infinity;
  return series.x.flatMap((at, index) => {
    const point = [drawable(at, x), drawable(series.y[index], y)];
    return Math.abs(series.y[index] - series.y[index - 1]) > halfTurn ? [[point[0], NaN], point] : [point];
  });
}

function shadeMarks({ x, label }: { x: number; label: string }, [low, high]: number[]): Plot.Markish {
  if (!(x < high)) return [];
  return [
    Plot.rectX([{ from: Math.max(x, low), to: high }], { x1: "from", x2: "to", fill: "#000", fillOpacity: 0.06 }),
    Plot.text([label], { frameAnchor: "bottom-right", dx: -8, dy: -8, fill: "#555" }),
  ];
}

/** The side of a chart on which the curves end farther from a level, and so leave room for its label. */
function clearerSide(curves: readonly number[][][], level: number, axis: Axis): "left" | "right" {
  const gapTo = ([, height]: number[] = []): number => Math.abs(axis.log ? Math.log(height / level) : height - level);
  const clearance = (end: number): number =>
    Math.min(...curves.map((curve) => gapTo(curve.at(end))).filter(Number.isFinite));
  return clearance(0) > clearance(-1) ? "left" : "right";
}
