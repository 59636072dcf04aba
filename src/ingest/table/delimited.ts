import type { TextSource } from "../text/decode.js";
import { linesOf } from "../text/lines.js";
import type { Grid, Row, TableOptions } from "./grid.js";
import { RowSplitter } from "./row-splitter.js";
import { canScan, scanRows } from "./scan.js";

/** The comma comes last, since it is also a decimal mark. */
const DELIMITERS = ["\t", ";", "|", ","];

/**
 * Gives a grid for each possible delimiter, the likeliest first, or only the one that the settings or a `sep=` line
 * name.
 */
export function delimitedGrids(text: TextSource, options: TableOptions = {}): Grid[] {
  const declared = /^"?sep=([^"\r\n])"?[,;\t]*[\r\n]/i.exec(text.head)?.[1];
  const named = options.delimiter ?? declared;
  return (named ? [named] : rankDelimiters(text.head)).map((delimiter) => {
    const splitter = (): RowSplitter => new RowSplitter(delimiter, declared ? 1 : 0);
    return {
      file: text.name,
      delimiter,
      encoding: () => text.encoding,
      rows: () => rowsOf(text, splitter()),
      scan: canScan(text, delimiter) ? (plan, take) => scanRows(text, delimiter, splitter(), plan, take) : undefined,
    };
  });
}

function rankDelimiters(head: string): string[] {
  const lines = head.split(/[\r\n]+/, 100).map((line) => line.replace(/"[^"]*"/g, "x").trim());
  const share = (delimiter: string): number => lines.filter((line) => line.includes(delimiter)).length;
  const shares = new Map(DELIMITERS.map((delimiter) => [delimiter, share(delimiter)]));
  const most = Math.max(...shares.values());
  const spaces = isSpaced(lines) ? [" "] : [];
  if (most === 0) return [",", ...spaces];
  const present = DELIMITERS.filter((delimiter) => head.includes(delimiter));
  const isCommon = (delimiter: string): number => Number(shares.get(delimiter)! > 0.6 * most);
  return [...present.sort((a, b) => isCommon(b) - isCommon(a)), ...spaces];
}

async function* rowsOf(text: TextSource, splitter: RowSplitter): AsyncIterable<Row[]> {
  let last: string[] = [];
  for await (const lines of linesOf(text)) {
    yield splitter.take([...last, ...lines.slice(0, -1)], false);
    last = lines.slice(-1);
  }
  yield splitter.take(last, true);
}

/** Whether spaces separate columns. Prose has spaces too, but not the same number of words on every line. */
function isSpaced(lines: string[]): boolean {
  const widths = lines.filter((line) => line !== "" && !line.startsWith("#")).map((line) => line.split(/ +/).length);
  const alike = widths.filter((width) => width === widths[widths.length >> 1]);
  return alike.length >= Math.max(2, 0.8 * widths.length) && alike[0] >= 3;
}
