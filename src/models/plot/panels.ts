import * as Plot from "@observablehq/plot";
import { renderSvg } from "../../report/charts/svg.js";
import { Markup, markup } from "../../report/markup.js";
import type { BarsPanel, Panel, Series } from "../model.js";
import { linesChart } from "./lines.js";
import { mapCharts } from "./map.js";
import { drawable, extent, scaleOf } from "./scales.js";
import { colourOf, COLOURS, DASHES, FRAME, PANEL_WIDTH_PX } from "./style.js";

const TITLE_PX = 22;
const KEY_ROW_PX = 16;
const KEY_CHAR_PX = 6.3;

/** One panel with its title and key, drawn from the origin. `id` starts every id in it. */
export function drawPanel(panel: Panel, id: string): { content: Markup; heightPx: number } {
  const key = drawKey(panel.kind === "lines" && panel.series.length > 1 ? panel.series : []);
  const top = TITLE_PX + key.heightPx;
  const charts =
    panel.kind === "map" ? mapCharts(panel) : [panel.kind === "bars" ? barsChart(panel) : linesChart(panel)];
  const drawn = charts.map((chart, index) => {
    const svg = renderSvg({ ...FRAME, width: PANEL_WIDTH_PX, ...chart }, { id: `${id}-${index}`, standalone: false });
    const left = index === 0 ? 0 : charts[0].width;
    return markup`<g transform="translate(${left},${top})">${new Markup(svg)}</g>`;
  });
  return {
    content: markup`<text y="14" font-size="13" font-weight="bold">${panel.title}</text>${key.content}${drawn}`,
    heightPx: top + Math.max(...charts.map(({ height = FRAME.height }) => height)),
  };
}

function drawKey(series: readonly Series[]): { content: Markup[]; heightPx: number } {
  let x = 0;
  let y = TITLE_PX + KEY_ROW_PX / 2;
  const content = series.map((one, index) => {
    const { name, style } = one;
    const width = Math.ceil(36 + name.length * KEY_CHAR_PX);
    if (x > 0 && x + width > PANEL_WIDTH_PX) [x, y] = [0, y + KEY_ROW_PX];
    const dashes = style === "dashed" ? DASHES : "none";
    const swatch =
      style === "dots"
        ? markup`<circle cx="${x + 9}" cy="${y}" r="3" fill="${colourOf(one, index)}"/>`
        : markup`<path d="M${x},${y}h20" stroke="${colourOf(one, index)}" stroke-width="2" stroke-dasharray="${dashes}"/>`;
    const entry = markup`${swatch}<text x="${x + 24}" y="${y + 4}" font-size="11">${name}</text>`;
    x += width;
    return entry;
  });
  return { content, heightPx: y + KEY_ROW_PX / 2 - TITLE_PX };
}

function barsChart({ x, y, bars }: BarsPanel): Plot.PlotOptions {
  const values = bars.map(({ value }) => drawable(value, y));
  const base = y.domain?.[0] ?? (y.log ? 10 ** (Math.ceil(Math.log10(extent(values)[0])) - 1) : 0);
  const indices = bars.map((_, index) => index);
  const stride = Math.ceil(bars.length / 25);
  const labelChars = bars.reduce((most, { label }) => Math.max(most, label.length), 0);
  const crowded = (labelChars * KEY_CHAR_PX * bars.length) / stride > PANEL_WIDTH_PX - FRAME.marginLeft;
  return {
    marginBottom: FRAME.marginBottom + (crowded ? Math.min(labelChars * 3, 90) : 0),
    x: {
      type: "band",
      label: x.label,
      domain: indices,
      ticks: indices.filter((index) => index % stride === 0),
      tickFormat: (index: number) => bars[index].label,
      tickRotate: crowded ? -35 : 0,
    },
    y: { ...scaleOf(y, [base, ...values]), grid: true, nice: !y.domain && !y.log },
    marks: [Plot.barY(values, { x: indices, y1: base, y2: values, fill: COLOURS[0], clip: true })],
  };
}
