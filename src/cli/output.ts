import { Option } from "commander";
import { csvLine } from "../domain/csv.js";
import { isNumeric, jsonOfLiteral, type Literal, literalRows, textOfLiteral } from "../domain/literal.js";
import type { Table } from "../domain/table.js";

export const TEXT_FORMATS = ["table", "csv", "json"] as const;
export type TextFormat = (typeof TEXT_FORMATS)[number];

/** `--format`, for a command that prints a table. */
export function formatOption(formats: readonly string[] = TEXT_FORMATS): Option {
  return new Option("--format <format>", "how to write the result").choices(formats).default("table");
}

/** Control characters, and those that reverse the direction of text. */
const CONTROL = /[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu;
const escapeControl = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;

/** Users' text on one line, with nothing in it that could drive a terminal. */
export function printable(text: string): string {
  return text.replace(CONTROL, escapeControl);
}

/** As `printable`, but line feeds and tabs stay. */
export function printableLines(text: string): string {
  return text.replace(CONTROL, (character) => ("\n\t".includes(character) ? character : escapeControl(character)));
}

/** Turns rows into text a batch at a time, so that a result of any size can stream. */
export interface Formatter {
  rows(rows: Literal[][]): string;
  end(): string;
}

/** The first batch sets the alignment. A longer value in a later one widens its column from there on. */
function tableFormatter(names: string[]): Formatter {
  const header = names.map(printable);
  const widths = header.map((name) => name.length);
  let toRight: boolean[] | undefined;
  const line = (cells: string[]): string => {
    const padded = cells.map((cell, at) => (toRight![at] ? cell.padStart(widths[at]) : cell.padEnd(widths[at])));
    return `${padded.join("  ").trimEnd()}\n`;
  };
  const rows = (batch: Literal[][]): string => {
    const texts = batch.map((row) => row.map((value) => printable(textOfLiteral(value))));
    for (const row of texts) row.forEach((text, at) => (widths[at] = Math.max(widths[at], text.length)));
    if (toRight) return texts.map(line).join("");
    toRight = names.map((_, at) => batch.some((row) => isNumeric(row[at])));
    return [header, widths.map((width) => "-".repeat(width)), ...texts].map(line).join("");
  };
  return { rows, end: () => rows([]) };
}

function csvFormatter(names: string[], onTerminal: boolean): Formatter {
  let header = csvLine(names);
  const rows = (batch: Literal[][]): string => {
    const text = header + batch.map(csvLine).join("");
    header = "";
    return onTerminal ? printableLines(text) : text;
  };
  return { rows, end: () => rows([]) };
}

function jsonFormatter(names: string[]): Formatter {
  const keys = names.map((name) => `${JSON.stringify(name)}:`);
  let count = 0;
  const object = (row: Literal[]): string => row.map((value, at) => keys[at] + jsonOfLiteral(value)).join(",");
  return {
    rows: (batch) => batch.map((row) => `${count++ === 0 ? "[" : ","}\n  {${printable(object(row))}}`).join(""),
    end: () => (count === 0 ? "[]\n" : "\n]\n"),
  };
}

/** CSV keeps control characters, which are data, unless it goes to a terminal. */
export function createFormatter(format: TextFormat, names: string[], onTerminal = false): Formatter {
  if (format === "csv") return csvFormatter(names, onTerminal);
  return format === "json" ? jsonFormatter(names) : tableFormatter(names);
}

export function formatTable(table: Pick<Table, "columns" | "rows">, format: TextFormat, onTerminal = false): string {
  const names = table.columns.map(({ name }) => name);
  const formatter = createFormatter(format, names, onTerminal);
  return formatter.rows(literalRows(table)) + formatter.end();
}

/** As `formatTable`, for rows that hold no times and have no spec. */
export function formatRows(names: string[], rows: readonly object[], format: TextFormat, onTerminal = false): string {
  const columns = names.map((name) => ({ name, type: "text" as const, description: "" }));
  return formatTable({ columns, rows }, format, onTerminal);
}

/** Writes a table to standard output. */
export function printTable(table: Pick<Table, "columns" | "rows">, format: TextFormat): void {
  process.stdout.write(formatTable(table, format, process.stdout.isTTY));
}
