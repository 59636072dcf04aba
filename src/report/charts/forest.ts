import { dot, ruleX, ruleY, text } from "@observablehq/plot";
import type { Verdict } from "../../analysis/inference/result.js";
import type { Markup } from "../markup.js";
import { MUTED, VERDICT_COLOURS } from "../palette.js";
import { drawChart, footAxis, shortened } from "./frame.js";

const ROW_PX = 24;
const NAME_CHARS = 21;
const CHAR_PX = 6;

export interface ForestRow {
  name: string;
  estimate: number;
  low: number | null;
  high: number | null;
  stretches: number;
  verdict: Verdict;
}

/** Draws estimates with their intervals, one to a row, and the number of stretches behind each. */
export function forestChart(rows: ForestRow[], unit: string): Markup {
  const names = rows.map(({ name }) => shortened(name, NAME_CHARS));
  const y = rows.map((_, index) => index);
  const stroke = (row: ForestRow): string => VERDICT_COLOURS[row.verdict];
  const reach = Math.max(0.1, ...rows.flatMap((row) => [row.estimate, row.low ?? 0, row.high ?? 0].map(Math.abs)));
  return drawChart(`Forest plot of ${names.join(", ")}`, {
    height: 42 + ROW_PX * rows.length,
    marginTop: 8,
    marginLeft: Math.max(84, 12 + CHAR_PX * Math.max(...names.map((name) => name.length))),
    marginRight: 50,
    x: { ...footAxis(`Zone minus reference (${unit})`), domain: [-reach, reach], inset: 6, ticks: 4 },
    y: { type: "point", domain: y, label: null, tickSize: 0, tickFormat: (index: number) => names[index] },
    color: { type: "identity" },
    marks: [
      ruleX([0], { stroke: MUTED, strokeDasharray: "3 3" }),
      ruleY(rows, { y, x1: "low", x2: "high", stroke, strokeWidth: 2 }),
      dot(rows, { y, x: "estimate", r: 3.5, stroke, fill: (row) => (row.low === null ? "white" : stroke(row)) }),
      text(rows, { y, text: (row) => `n = ${row.stretches}`, frameAnchor: "right", dx: 48, fill: MUTED }),
    ],
  });
}
