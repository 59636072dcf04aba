import type { Coverage } from "../../../analysis/description/result.js";
import { conditionText, mainCoverage, shareText } from "../../../analysis/service/main-coverage.js";
import type { Kpi } from "../../../analysis/service/result.js";
import { KPI_WORDS } from "../../../analysis/service/target-verdict.js";
import { fixed } from "../../format.js";
import type { ReportInput } from "../../input.js";
import { type Content, type Markup, markup } from "../../markup.js";
import { aside } from "../blocks.js";
import { lengthText, rangeText } from "../service-words.js";

/** This many tiles fit in one row on a sheet of paper. */
const MAX_TILES = 6;

function tile(section: string, name: string, value: string, unit: string, notes: (string | false)[]): Markup {
  const lines = notes.map((note) => note && markup`<small>${note}</small>`);
  return markup`<a href="#${section}"><span>${name}</span><b>${value}${unit && markup`<i> ${unit}</i>`}</b>${lines}</a>`;
}

function coverageTile(row: Coverage): Markup {
  const range = rangeText({ low: row.low_pct, high: row.high_pct });
  const road = `of ${fixed(row.km, row.km < 100 ? 1 : 0)}\u00a0km`;
  return tile("coverage", `${row.tech} ${conditionText(row, "")}`, shareText(row.share_pct), "%", [road, range]);
}

function kpiTile(row: Kpi): Markup {
  const { label, unit } = KPI_WORDS[row.kpi];
  const basis = row.count === null ? `over ${fixed(row.total)}` : `${fixed(row.count)} of ${fixed(row.total)}`;
  return tile("calls", label, unit === "%" ? shareText(row.value!) : fixed(row.value, 1), unit, [
    basis,
    rangeText(row),
  ]);
}

/** Shows the few figures that a manager asks for, as tiles. Each links to its section. */
export function mainFigures({ description, context }: ReportInput): Content {
  const { kpis, weak_spot_totals: spots } = description.service;
  const [main, ...others] = mainCoverage(description, context.settings);
  const measured = kpis.filter(({ scope, total }) => scope === "all" && total > 0);
  const isRate = ({ count }: Kpi): boolean => count !== null;
  const coverage = [main, ...others].flatMap((rows) => [rows?.level ?? [], rows?.quality ?? []].flat());
  const spotsTile =
    main &&
    tile("weak-spots", "Weak spots", fixed(spots.count), "", [
      spots.count > 0 && `${lengthText(1000 * spots.km)} in all`,
    ]);
  const rates = measured.filter(isRate).map(kpiTile);
  const tiles = [...coverage.slice(0, MAX_TILES - rates.length - 1).map(coverageTile), ...rates];
  if (tiles.length < MAX_TILES - 1)
    tiles.push(...measured.filter((row) => !isRate(row) && row.value !== 0).map(kpiTile));
  if (spotsTile) tiles.push(spotsTile);
  const hasRange = measured.some(({ low }) => low !== null) || coverage.some(({ low_pct: low }) => low !== null);
  const key = hasRange && aside("A range under a figure is its 95\u00a0% interval.");
  return tiles.length > 0 && markup`<div id="main-figures" class="tiles">${tiles}</div>${key}`;
}
