import { dot, ruleX, text } from "@observablehq/plot";
import type { Markup } from "../markup.js";
import { FINDING, MUTED } from "../palette.js";
import { drawChart, footAxis, sideAxis } from "./frame.js";

const COLUMNS = 25;

/** Draws a histogram of the placebos' estimates, with a dot for each, and rules the real estimate across it. */
export function placeboChart(placebos: number[], real: number, unit: string): Markup {
  const reach = 1.1 * Math.max(0.1, Math.abs(real), ...placebos.map(Math.abs));
  const step = (2 * reach) / COLUMNS;
  const heights = new Map<number, number>();
  const dots = placebos.map((estimate) => {
    const column = Math.round(estimate / step);
    heights.set(column, (heights.get(column) ?? 0) + 1);
    return [column * step, heights.get(column)];
  });
  const top = Math.max(6, ...heights.values()) + 1;
  return drawChart("The real estimate among the placebo estimates", {
    height: 180,
    marginLeft: 28,
    x: { ...footAxis(`Zone minus reference (${unit})`), domain: [-reach, reach] },
    y: { ...sideAxis("Placebos"), domain: [0.4, top], ticks: 4 },
    marks: [
      dot(dots, { r: Math.min(4.5, 58 / top), fill: MUTED }),
      ruleX([real], { stroke: FINDING, strokeWidth: 2 }),
      text([real], {
        x: [real],
        text: ["real lines"],
        frameAnchor: "top",
        textAnchor: real < 0 ? "start" : "end",
        dx: real < 0 ? 5 : -5,
        fill: FINDING,
      }),
    ],
  });
}
