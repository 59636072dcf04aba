import { InputError, StrayFileError } from "../../../domain/errors.js";
import { MAX_TITLE_ROWS } from "../../limits.js";
import type { ReadOptions } from "../../settings.js";
import type { Source } from "../../source.js";
import type { Grid } from "../../table/grid.js";
import { parseDecimal } from "../../table/numbers.js";
import { openGrids, topRows } from "../../table/table.js";
import { columnsFor, columnsOf, type Mapping } from "./columns.js";
import { type Field, FIELDS, isRadio } from "./fields.js";
import { guessMapping } from "./guess-mapping.js";
import { isCarrierPower } from "./names.js";
import { hasDataBelow, isCdma } from "./no-log.js";
import { layoutOf } from "./read-table.js";

/**
 * A section of a pipeline file that maps a table's columns. For a table that is read, it changes nothing until it is
 * edited. For one that is refused, it is a guess from the values. Nothing where no mapping could make the file a log.
 */
export async function mappingText(source: Source, options: ReadOptions): Promise<string | undefined> {
  const grids = await openGrids(source, options).catch(unlessBadInput);
  if (!grids) return undefined;
  const lines = await mappingAsRead(grids, options).catch((error) => {
    unlessBadInput(error);
    return error instanceof StrayFileError ? undefined : guessedMapping(grids, options);
  });
  if (!lines) return undefined;
  const entry = [`- match: ${JSON.stringify(source.name)}`, ...lines.map((line) => `  ${line}`)];
  return ["ingest:", "  files:", ...entry.map((line) => `    ${line}`)].join("\n");
}

async function mappingAsRead(grids: Grid[], options: ReadOptions): Promise<string[]> {
  const { headings, columns } = await layoutOf(grids, options);
  const lines = ["columns:"];
  for (const field of Object.keys(FIELDS) as Field[]) {
    const found = columnsFor(columns, field);
    const spare = columns.filter(({ mentions, field: own }) => mentions === field && !own);
    // A mapping names one column for a field, and frees it from the limits that its heading or its handset set.
    const isAlone =
      found.length === 1 && (found[0].mapped || (!found[0].device && !(field === "level_dbm" && found[0].techs)));
    for (const { index } of [...found, ...spare]) {
      const place = headings[index] && headings.indexOf(headings[index]) === index ? headings[index] : index + 1;
      lines.push(`  ${isAlone && index === found[0].index ? "" : "# "}${field}: ${JSON.stringify(place)}`);
    }
  }
  return lines.some((line) => /^ {2}\w/.test(line)) ? lines : ["columns: {}", ...lines.slice(1)];
}

async function guessedMapping(grids: Grid[], options: ReadOptions): Promise<string[] | undefined> {
  for (const grid of grids) {
    const top = await topRows(grid).catch(unlessBadInput);
    if (!top) return undefined;
    const header = top
      .slice(0, MAX_TITLE_ROWS)
      .findIndex(
        ({ cells }, at) =>
          cells.length > 1 && !cells.some((cell) => parseDecimal(cell) < Infinity) && hasDataBelow(top, at),
      );
    const headings = top[header]?.cells ?? [];
    const rows = top.slice(header + 1);
    const mapping: Mapping = guessMapping(headings, rows);
    const columns = columnsOf(headings, {});
    const hasRadio = columns.some((column) => column.field && isRadio(column.field) && !isCarrierPower(column));
    if (!mapping.time || !(mapping.level_dbm || hasRadio) || isCdma(headings, rows)) continue;
    const lines = Object.entries(mapping).map(([field, place]) => `  ${field}: ${JSON.stringify(place)}`);
    const needsTech = mapping.level_dbm && !mapping.tech && !options.tech;
    return [
      "columns: # guessed from the values: check each, and that lat and lon are not swapped",
      ...lines,
      ...(needsTech ? ["# tech: GSM, UMTS, LTE or NR"] : []),
    ];
  }
  return undefined;
}

function unlessBadInput(error: unknown): undefined {
  if (!(error instanceof InputError)) throw error;
  return undefined;
}
