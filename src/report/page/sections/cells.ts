import { PING_PONG_MS } from "../../../analysis/service/cells.js";
import type { ServingCell } from "../../../analysis/service/result.js";
import { counted, fixed, NO_VALUE } from "../../format.js";
import type { ReportInput } from "../../input.js";
import { markup } from "../../markup.js";
import { aside, type Column, figure, label, rankedTable, type Section } from "../blocks.js";
import { whyNoValues } from "../gaps.js";
import { networkColumns, radioColumns } from "../service-words.js";

export function cellsSection(input: ReportInput): Section {
  const heading = { id: "cells", title: "Cells" };
  const { cells } = input.description.service;
  if (cells.length === 0) return { ...heading, absent: whyNoValues(input) ?? "the logs name no serving cell" };

  const has = (key: keyof ServingCell): boolean => cells.some((cell) => cell[key] !== null);
  const number = (title: string, key: keyof ServingCell, decimals = 0): Column<ServingCell> | false =>
    has(key) && figure(title, (cell) => fixed(cell[key] as number | null, decimals));
  const columns = [
    label("Cell", (cell: ServingCell) => cell.cell),
    ...networkColumns(cells),
    has("site") && label("Site", (cell: ServingCell) => cell.site ?? NO_VALUE),
    number("Served (km)", "km", 2),
    number("Poor (km)", "poor_km", 2),
    ...radioColumns(cells),
    number("Drops", "drops"),
    number("Failed calls", "failed_calls"),
    has("handovers") ? number("Hand\u00adovers", "handovers") : number("Changes of cell", "cell_changes"),
    number("Ping-pongs", "ping_pongs"),
    number("In zone (%)", "zone_pct"),
    number("Reach (m)", "reach_m"),
  ];
  const order = has("drops") ? "by calls lost, then by the road" : "by the road";
  const body = markup`<p>${counted(cells.length, "serving cell")}, the worst first: ${order} on which the level was weak or the quality bad.</p>
${rankedTable(cells, columns, "cells")}
${aside([
  "Kilometres count every pass, and poor ones have a weak level or bad quality. ",
  `A ping-pong is a change to another cell and back within ${PING_PONG_MS / 1000}\u00a0s.`,
  has("reach_m") && " Reach is the farthest from its site that the cell served.",
])}`;
  return { ...heading, body };
}
