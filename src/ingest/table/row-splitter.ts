import Papa from "papaparse";
import { MAX_LINE_CHARS, MAX_QUOTED_LINES } from "../limits.js";
import type { Row } from "./grid.js";

/**
 * Papa Parse gets only the records that hold a quote. Feeding it record by record keeps true line numbers, and keeps
 * a stray quote from swallowing the rest of the file.
 */
export class RowSplitter {
  private readonly parser: Papa.Parser;
  private readonly separator: string | RegExp;
  private readonly spaceBeforeQuote: RegExp;
  private waiting: string[] = [];
  private firstLine = 1;

  constructor(
    private readonly delimiter: string,
    private readonly linesToSkip: number,
  ) {
    this.parser = new Papa.Parser({ delimiter, newline: "\n" });
    this.separator = delimiter === " " ? /(?<=\S)[ \t]+(?=\S)/ : delimiter;
    const escaped = `\\u${delimiter.charCodeAt(0).toString(16).padStart(4, "0")}`;
    this.spaceBeforeQuote = new RegExp(`(^|${escaped}) {1,40}"`, "g");
  }

  /**
   * Splits lines into rows, but holds back a quoted record that is still open. With `atEnd`, the last line is the one
   * that has no line end.
   */
  take(more: string[], atEnd: boolean): Row[] {
    const lines = this.waiting.concat(more);
    const rows: Row[] = [];
    let at = Math.min(lines.length, Math.max(0, this.linesToSkip + 1 - this.firstLine));
    while (at < lines.length) {
      const quoted = lines[at].includes('"') ? this.quotedRecord(lines, at) : undefined;
      if (quoted === "open" && !atEnd) break;
      const record = quoted === "open" ? undefined : quoted;
      const cells = record?.cells ?? lines[at].split(this.separator);
      const row: Row = { line: this.firstLine + at, cells };
      at += record?.lineCount ?? 1;
      if (atEnd && at === lines.length) row.unended = true;
      if (trimCells(cells)) rows.push(row);
    }
    this.waiting = lines.slice(at);
    this.firstLine += at;
    return rows;
  }

  /** Whether a quoted record is open, so that the next line may belong to it. */
  isWaiting(): boolean {
    return this.waiting.length > 0;
  }

  /** Counts a line that was read another way. */
  skipLine(): void {
    this.firstLine++;
  }

  /** Parses a record with quotes. Gives undefined if they are not valid CSV, so that they are taken as text. */
  private quotedRecord(lines: string[], first: number): { cells: string[]; lineCount: number } | "open" | undefined {
    let record = "";
    for (let at = first; at < first + MAX_QUOTED_LINES && record.length <= MAX_LINE_CHARS; at++) {
      if (at === lines.length) return "open";
      record += at === first ? lines[at] : `\n${lines[at]}`;
      if (!lines[at].includes('"')) continue;
      const tidy = record.includes(' "') ? record.replace(this.spaceBeforeQuote, '$1"') : record;
      const { data, errors } = this.parser.parse(`${tidy}\n`, 0, false) as Papa.ParseResult<string[]>;
      if (errors.length === 0) return { cells: data[0], lineCount: at - first + 1 };
      if (errors[0].code !== "MissingQuotes") return undefined;
    }
    return undefined;
  }
}

/** Trims the cells in place, and says whether any holds something. */
function trimCells(cells: string[]): boolean {
  let filled = false;
  for (let column = 0; column < cells.length; column++) {
    const cell = cells[column];
    if (cell.length === 0) continue;
    if (maySpace(cell.charCodeAt(0)) || maySpace(cell.charCodeAt(cell.length - 1))) cells[column] = cell.trim();
    filled ||= cells[column].length > 0;
  }
  return filled;
}

function maySpace(code: number): boolean {
  return code <= 0x20 || code >= 0xa0;
}
