import type { PlotOptions } from "@observablehq/plot";
import { significant } from "../format.js";
import { Markup } from "../markup.js";
import { renderSvg } from "./svg.js";

/** Charts are drawn at the width of a phone and scaled up, so that their text is legible on every screen. */
const WIDTH_PX = 344;

/** Plot's own tick format goes through `Intl`, which is slow to load. */
export const tick = (value: number): string => significant(value, 6);

/** Draws a chart for the page. A screen reader gives `description` in place of the picture. */
export function drawChart(description: string, options: PlotOptions): Markup {
  const svg = renderSvg(
    { width: WIDTH_PX, marginRight: 14, marginBottom: 34, ariaLabel: description, ...options },
    { standalone: false },
  );
  return new Markup(svg.replace("<svg", `<svg role="img"`));
}

/** Gives Plot's options for a numeric axis along the foot of a chart. */
export function footAxis(label: string): PlotOptions["x"] {
  return { label, labelAnchor: "center", labelArrow: "none", labelOffset: 31, ticks: 6, tickFormat: tick };
}

/** Gives Plot's options for a numeric axis up the side of a chart. */
export function sideAxis(label: string): PlotOptions["y"] {
  return { label, labelArrow: "none", ticks: 5, tickSize: 0, tickFormat: tick };
}

/** Cuts a user's text to fit a chart's margin. */
export function shortened(text: string, maxChars: number): string {
  const characters = [...text];
  return characters.length > maxChars ? `${characters.slice(0, maxChars - 1).join("")}…` : text;
}
