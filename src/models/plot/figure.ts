import { markup } from "../../report/markup.js";
import type { Figure } from "../model.js";
import { drawPanel } from "./panels.js";
import { PANEL_WIDTH_PX } from "./style.js";

const COLUMNS = 2;
const MARGIN_PX = 16;
const SUBTITLE_LINE_PX = 18;
const SUBTITLE_CHAR_PX = 6.8;

/** Draws a model's figure as one standalone SVG file, its panels two abreast. The same figure gives the same bytes. */
export function renderModelPlot({ title, subtitle = "", panels }: Figure): string {
  const width = Math.min(COLUMNS, Math.max(panels.length, 1)) * PANEL_WIDTH_PX + 2 * MARGIN_PX;
  const lines = wrap(subtitle, (width - 2 * MARGIN_PX) / SUBTITLE_CHAR_PX);
  let top = 48 + lines.length * SUBTITLE_LINE_PX;

  const groups = [];
  for (let first = 0; first < panels.length; first += COLUMNS) {
    const row = panels.slice(first, first + COLUMNS).map((panel, column) => drawPanel(panel, `p${first + column}`));
    for (const [column, { content }] of row.entries()) {
      groups.push(markup`<g transform="translate(${MARGIN_PX + column * PANEL_WIDTH_PX},${top})">${content}</g>\n`);
    }
    top += Math.max(...row.map(({ heightPx }) => heightPx)) + MARGIN_PX;
  }

  const subtitles = lines.map(
    (line, index) =>
      markup`<text x="${MARGIN_PX}" y="${50 + index * SUBTITLE_LINE_PX}" font-size="13" fill="#555">${line}</text>`,
  );
  return markup`<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${top}" viewBox="0 0 ${width} ${top}" role="img" font-family="system-ui, sans-serif" color="#222">
<title>${title}</title>
<rect width="${width}" height="${top}" fill="white"/>
<text x="${MARGIN_PX}" y="30" font-size="18" font-weight="bold">${title}</text>${subtitles}
${groups}</svg>
`.source;
}

function wrap(text: string, maxChars: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(" ").filter(Boolean)) {
    if (lines.length > 0 && lines.at(-1)!.length + word.length < maxChars) lines[lines.length - 1] += ` ${word}`;
    else lines.push(word);
  }
  return lines;
}
