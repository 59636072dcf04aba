import { areaY, dot, lineY, type Markish, ruleX, ruleY } from "@observablehq/plot";
import { DAY_MS } from "../../domain/durations.js";
import { drawChart, sideAxis } from "../charts/frame.js";
import type { Markup } from "../markup.js";
import { INK, MUTED } from "../palette.js";

const MAX_TICKS = 4;
/** With more days than this, a dot for each would hide the line. */
const MAX_DOTS = 45;

export interface DayPoint {
  day: string;
  value: number;
  low?: number | null;
  high?: number | null;
  /** Points of one colour are joined. */
  colour?: string;
}

export interface DayChartOptions {
  /** The axis runs between these two days, so that charts side by side line up. */
  span: [string, string];
  /** A count or a share is drawn from zero up. A difference gets a rule at zero. */
  kind: "amount" | "level" | "difference";
}

const dayNumber = (day: string): number => Date.parse(day) / DAY_MS;

/** Draws a figure from day to day, with the band of its interval where it has one. */
export function dayChart(label: string, points: DayPoint[], { span, kind }: DayChartOptions): Markup {
  const [first, last] = span.map(dayNumber);
  const stride = Math.max(1, Math.ceil((last - first) / (MAX_TICKS - 1)));
  const ticks = Array.from({ length: Math.floor((last - first) / stride) + 1 }, (_, index) => first + index * stride);
  const x = (point: DayPoint): number => dayNumber(point.day);
  const colour = (point: DayPoint): string => point.colour ?? INK;
  const bounded = points.filter((point) => typeof point.low === "number");
  const dotted = [...new Set(points.map(colour))]
    .map((each) => points.filter((point) => colour(point) === each))
    .flatMap((series) => (series.length <= MAX_DOTS ? series : []));
  const marks: Markish[] = [
    kind === "difference" ? ruleY([0], { stroke: MUTED, strokeDasharray: "3 3" }) : null,
    areaY(bounded, { x, y1: "low", y2: "high", fill: MUTED, fillOpacity: 0.18 }),
    // A band needs two days, so a single day's interval is drawn as a bar.
    bounded.length === 1 ? ruleX(bounded, { x, y1: "low", y2: "high", stroke: MUTED, strokeWidth: 2 }) : null,
    lineY(points, { x, y: "value", z: colour, stroke: colour, strokeWidth: 1.3 }),
    dot(dotted, { x, y: "value", r: 2.5, fill: colour }),
  ];
  return drawChart(`${label} by day`, {
    height: 170,
    marginTop: 22,
    marginLeft: 44,
    marginRight: 28,
    marginBottom: 24,
    x: {
      domain: [first - 0.3, last + 0.3],
      label: null,
      ticks,
      tickFormat: (day: number) => new Date(day * DAY_MS).toISOString().slice(0, 10),
    },
    y: { ...sideAxis(label), grid: true, nice: true, ...(kind !== "level" && { domain: domainOf(points, kind) }) },
    color: { type: "identity" },
    clip: false,
    marks,
  });
}

/** Gives a range for the side axis that includes zero and is never empty. */
function domainOf(points: DayPoint[], kind: DayChartOptions["kind"]): [number, number] {
  const values = points.flatMap(({ value, low, high }) => [value, low ?? value, high ?? value]);
  const [least, most] = [Math.min(0, ...values), Math.max(0, ...values)];
  return least < most ? [least, most] : [kind === "amount" ? 0 : -1, 1];
}
