import { InputError, quote } from "../../domain/errors.js";
import { MAX_COLUMNS } from "../limits.js";
import type { TextSource } from "../text/decode.js";
import { linesOf } from "../text/lines.js";
import type { Grid, Row } from "./grid.js";

const BAD_LINE = "The line is not a whole JSON object. Complete or remove it.";

/**
 * JSON lines as a table. Its header stands on line 0, and has every key of the file in the order first met, since a
 * record may leave out what it did not measure. So the file is read once for the keys alone.
 */
export async function jsonRecordsGrid(text: TextSource): Promise<Grid> {
  const keys = new Set<string>();
  const nested = new Set<string>();
  for await (const lines of linesOf(text)) {
    for (const line of lines) {
      const record = recordOf(line);
      for (const key in record) {
        keys.add(key);
        if (typeof record[key] === "object" && record[key] !== null) nested.add(key);
      }
    }
    if (keys.size > MAX_COLUMNS) {
      throw new InputError(`has more than ${MAX_COLUMNS} keys`, {
        file: text.name,
        remedy: "Export only those that are needed.",
      });
    }
  }
  const header = [...keys];
  return {
    file: text.name,
    format: "JSON lines",
    encoding: () => text.encoding,
    warnings: () => nestedWarnings([...nested]),
    async *rows(): AsyncIterable<Row[]> {
      yield [{ line: 0, cells: header }];
      let line = 0;
      for await (const lines of linesOf(text)) {
        const rows: Row[] = [];
        for (const own of lines) {
          line++;
          const record = recordOf(own);
          const cells = header.map((key) => (record && Object.hasOwn(record, key) ? cellOf(record[key]) : ""));
          // eslint-disable-next-line no-control-regex -- DOS ends a file with a mark
          if (!record && /[^\s\x1a]/.test(own)) rows.push({ line, cells, fault: BAD_LINE });
          else if (cells.some(Boolean)) rows.push({ line, cells });
        }
        yield rows;
      }
    },
  };
}

/** The warning on columns that hold lists or objects, if there are any. */
export function nestedWarnings(names: string[]): string[] {
  if (names.length === 0) return [];
  return [`What is nested under ${quote(names)} is not read. Give each value a column of its own if it is needed.`];
}

/** Python writes a missing number as a bare `NaN` or `Infinity`. */
function recordOf(line: string): Record<string, unknown> | undefined {
  if (!line.trimStart().startsWith("{")) return undefined;
  try {
    return JSON.parse(line.replace(/(?<=":\s?)(NaN|-?Infinity)(?=\s?[,}])/g, "null"));
  } catch {
    return undefined;
  }
}

function cellOf(value: unknown): string {
  if (typeof value === "string") return value.trim();
  if (value === null) return "";
  return typeof value === "object" ? JSON.stringify(value) : String(value);
}
