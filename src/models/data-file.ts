import { readFile } from "node:fs/promises";
import { codeOf, InputError } from "../domain/errors.js";
import { sourceOf } from "../ingest/source.js";
import { fold, parseHeading } from "../ingest/table/headings.js";
import { isBlank } from "../ingest/table/numbers.js";
import { openTable, type Table } from "../ingest/table/table.js";
import type { DataFile, DataRow } from "./model.js";

const MAX_ROWS = 1_000_000;

/**
 * A key under which `B (µT)`, `b_ut` and `b_ut (µT)` are equal. It keeps the unit, so that no value is read in the
 * wrong one.
 */
function spelling(heading: string): string {
  const plain = fold(heading).replaceAll("μ", "u").replaceAll("/", "_per_");
  return plain.replace(/_(\w{1,12}) \(\1\)$/, "$1").replace(/[^\p{L}\p{N}]/gu, "");
}

/** Reads the table of numbers that a model's spec names. Any row that cannot be read refuses the file. */
export async function readModelData(data: DataFile): Promise<DataRow[]> {
  const { key, path: file, columns } = data;
  const bytes = await readFile(file).catch((error) => {
    const remedy = "Name a CSV file, relative to the spec.";
    throw new InputError(`names ${file}, which cannot be read (${codeOf(error)})`, { key, remedy });
  });
  const firstWords = new Set(columns.map((column) => parseHeading(column).words[0]));
  const source = sourceOf(file, bytes);
  const table =
    (await openTable(source, (cells) => columns.every((column) => cells.map(spelling).includes(spelling(column))))) ??
    // The units may stand in a row of their own.
    (await openTable(source, (cells) => cells.some((cell) => firstWords.has(spelling(cell)))));
  if (!table) throw new InputError("has no header that is known", { file, remedy: headerRemedy(data) });
  const indices = columnIndicesOf(table, data);

  const rows: DataRow[] = [];
  for await (const batch of table.rows()) {
    for (const row of batch) {
      const { line, cells } = row;
      const misfit = table.misfit(row);
      if (misfit) throw new InputError("does not fit the header", { file, line, remedy: misfit });
      const numbers: Record<string, number> = {};
      for (const [column, index] of indices) {
        if (isBlank(cells[index]) && !columns.includes(column)) continue;
        numbers[column] = table.number(cells[index]);
        if (!Number.isNaN(numbers[column])) continue;
        const remedy = "Correct the value, or remove the row.";
        throw new InputError("must be a number", { file, line, key: column, value: cells[index] ?? "", remedy });
      }
      if (rows.push(numbers) > MAX_ROWS)
        throw new InputError(`has more than ${MAX_ROWS} rows`, { file, remedy: "Give fewer." });
    }
  }
  if (rows.length === 0) throw new InputError("has no rows below its header", { file });
  return rows;
}

function headerRemedy({ columns, optionalColumns = [] }: DataFile): string {
  const optional = optionalColumns.length > 0 ? `, and may have ${optionalColumns.join(", ")}` : "";
  return `The header must have ${columns.join(", ")}${optional}.`;
}

/** The index of each wanted column. One that is there twice, or seems to be there in another unit, is refused. */
function columnIndicesOf({ headings, headerLine }: Table, data: DataFile): Map<string, number> {
  const wanted = [...data.columns, ...(data.optionalColumns ?? [])];
  const spellings = headings.map(spelling);
  const unknown = headings.filter((heading) => !wanted.map(spelling).includes(spelling(heading)));
  const indices = new Map<string, number>();
  const refuse = (problem: string, value?: string): never => {
    throw new InputError(problem, { file: data.path, line: headerLine, value, remedy: headerRemedy(data) });
  };
  for (const column of wanted) {
    const index = spellings.indexOf(spelling(column));
    // `b_x_ut` is known by its first two words, and `b_ut` by its first alone.
    const stem = /^[a-z]+(_[xyz](?=_))?/.exec(column)![0].split("_");
    const lookalike = unknown.find((heading) => {
      const { words } = parseHeading(heading);
      return words[0] === stem.join("") || stem.every((word, at) => words[at] === word);
    });
    if (index !== spellings.lastIndexOf(spelling(column))) refuse(`has the column ${column} twice`);
    if (index >= 0) indices.set(column, index);
    else if (lookalike !== undefined || data.columns.includes(column)) refuse(`has no column ${column}`, lookalike);
  }
  return indices;
}
