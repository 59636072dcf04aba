import { type FileMetaData, parquetMetadata, parquetRead, parquetSchema, type SchemaTree } from "hyparquet";
import { compressors } from "hyparquet-compressors";
import { InputError, messageOf } from "../../domain/errors.js";
import { readWhole } from "../files/content.js";
import type { Source } from "../source.js";
import type { Grid, Row } from "./grid.js";
import { nestedWarnings } from "./json-records.js";

const BATCH_ROWS = 4096;
/** The values of a row group are all in memory at once. */
const MAX_GROUP_VALUES = 100_000_000;
const UNITS_IN_MS = { MILLIS: 1, MICROS: 1e3, NANOS: 1e6 };

type CellWriter = (value: unknown) => string;

/** A Parquet file as a table, one row group at a time. Its header stands on line 0, so a row's line is its number. */
export async function parquetGrid(source: Source): Promise<Grid> {
  const bytes = await readWhole(source);
  const file = bytes.buffer.slice(bytes.byteOffset, bytes.byteOffset + bytes.length) as ArrayBuffer;
  const damaged = (cause: unknown): InputError =>
    new InputError("is a damaged Parquet file", {
      file: source.name,
      value: messageOf(cause),
      remedy: "Copy or export it again.",
    });
  let metadata: FileMetaData;
  let columns: SchemaTree[];
  try {
    metadata = parquetMetadata(file);
    columns = parquetSchema(metadata).children;
  } catch (error) {
    throw damaged(error);
  }
  if (metadata.row_groups.some(({ num_rows: rows }) => Number(rows) * columns.length > MAX_GROUP_VALUES)) {
    const problem = `has a row group of more than ${MAX_GROUP_VALUES} values`;
    throw new InputError(problem, { file: source.name, remedy: "Write it with smaller row groups." });
  }
  const header = columns.map(({ element }) => element.name);
  const writers = columns.map(writerFor);

  /** The first group is looked at several times before the file is read through, so the latest is kept. */
  let latest: { start: number; values: Promise<unknown[][]> } | undefined;
  return {
    file: source.name,
    format: "Parquet",
    encoding: () => "utf-8",
    warnings: () => nestedWarnings(header.filter((_, column) => columns[column].children.length > 0)),
    async *rows(): AsyncIterable<Row[]> {
      yield [{ line: 0, cells: header }];
      let start = 0;
      for (const group of metadata.row_groups) {
        const count = Number(group.num_rows);
        if (count === 0) continue;
        if (latest?.start !== start) latest = { start, values: readGroup(file, metadata, header, start, count) };
        const values = await latest.values.catch((error) => Promise.reject(damaged(error)));
        for (let first = 0; first < count; first += BATCH_ROWS) {
          const rows: Row[] = [];
          for (let row = first; row < Math.min(count, first + BATCH_ROWS); row++) {
            const cells = values.map((own, column) => ((own[row] ?? null) === null ? "" : writers[column](own[row])));
            if (cells.some(Boolean)) rows.push({ line: start + row + 1, cells });
          }
          yield rows;
        }
        start += count;
      }
    },
  };
}

/** Reads one row group, as an array of values for each column. */
async function readGroup(
  file: ArrayBuffer,
  metadata: FileMetaData,
  header: string[],
  start: number,
  count: number,
): Promise<unknown[][]> {
  const values = header.map(() => new Array<unknown>(count));
  await parquetRead({
    file,
    metadata,
    compressors,
    rowStart: start,
    rowEnd: start + count,
    onChunk({ columnName, columnData, rowStart }) {
      const own = values[header.indexOf(columnName)];
      for (let at = 0; at < columnData.length; at++) own[rowStart - start + at] = columnData[at];
    },
  });
  return values;
}

/** A timestamp has a zone only if the file says that it is in UTC. Otherwise it is the time on a wall clock. */
function writerFor({ element }: SchemaTree): CellWriter {
  const { type, logical_type: logical, converted_type: converted } = element;
  if (logical?.type === "DATE" || converted === "DATE") return (value) => isoOf(value).slice(0, 10);
  if (logical?.type === "TIMESTAMP" && !logical.isAdjustedToUTC) return (value) => isoOf(value).replace(/Z$/, "");
  if (logical?.type === "TIME" || converted?.startsWith("TIME_")) {
    const unit = logical?.type === "TIME" ? logical.unit : converted === "TIME_MILLIS" ? "MILLIS" : "MICROS";
    return (value) => isoOf(new Date(Number(value) / UNITS_IN_MS[unit])).slice(11, -1);
  }
  if (logical?.type === "DECIMAL" || converted === "DECIMAL")
    return (value) => String(Number(Number(value).toPrecision(15)));
  return type === "FLOAT" ? (value) => shortestSingle(Number(value)) : cellOf;
}

function cellOf(value: unknown): string {
  if (typeof value === "string") return value.trim();
  if (typeof value !== "object") return String(value);
  if (value instanceof Date) return isoOf(value);
  return JSON.stringify(value, (_, inner) => (typeof inner === "bigint" ? String(inner) : inner));
}

function isoOf(value: unknown): string {
  return value instanceof Date && !Number.isNaN(value.getTime()) ? value.toISOString() : String(value);
}

/** The number that was meant by a 32-bit one: -93.1, not -93.0999984741211. */
function shortestSingle(value: number): string {
  for (let figures = 6; figures < 9; figures++) {
    const short = Number(value.toPrecision(figures));
    if (Math.fround(short) === value) return String(short);
  }
  return String(value);
}
