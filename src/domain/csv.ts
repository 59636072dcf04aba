import { isNumeric, type Literal, literalRows, textOfLiteral } from "./literal.js";
import type { Table } from "./table.js";

/** Spreadsheets take a cell that starts like this for a formula, some of them even after white space. */
const FORMULA = /^(?:[\t\r]|\s*[=+\-@])/;
const PLAIN_NUMBER = /^[+-]?\d+(?:\.\d+)?$/;
/** A semicolon or a tab parts the cells in some locales, and could start a formula in mid-text. */
const NEEDS_QUOTES = /[",;\t\r\n]|^$/;

/** Text as a CSV field. What could pass for a formula gets a leading `'`; empty text is `""`, unlike NULL. */
function csvText(text: string): string {
  const inert = FORMULA.test(text) && !PLAIN_NUMBER.test(text) ? `'${text}` : text;
  return NEEDS_QUOTES.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

function csvField(value: Literal): string {
  // The commonest case first; `JSON.stringify` writes a number as `String` does, only faster.
  if (Number.isFinite(value)) return JSON.stringify(value);
  return value === null || isNumeric(value) ? textOfLiteral(value) : csvText(textOfLiteral(value));
}

/** One line of CSV, with its LF. NULL is an empty field. */
export function csvLine(values: readonly Literal[]): string {
  return `${values.map(csvField).join(",")}\n`;
}

/** A header of column names, then the rows; safe to open in a spreadsheet. */
export function csvOf(table: Pick<Table, "columns" | "rows">): string {
  return [table.columns.map(({ name }) => name), ...literalRows(table)].map(csvLine).join("");
}
