/** DuckDB's results as Arrow, which its Node API does not offer. */
import type * as Db from "@duckdb/node-api";
import * as arrow from "apache-arrow";
import { InputError } from "../../domain/errors.js";
import { textOfLiteral } from "../../domain/literal.js";
import { duckdb } from "./duckdb.js";
import { literalOf, ticksOf } from "./literals.js";
import type { SqlResult } from "./session.js";

const Id = duckdb.DuckDBTypeId;
const MAX_DECIMAL_DIGITS = 38;

/** An Arrow type, and the buffers and children that hold a column of it. Values may be null. */
interface Encoding {
  type: arrow.DataType;
  parts(values: Db.DuckDBValue[]): object;
}

function bitmapOf(values: Db.DuckDBValue[], isSet: (value: Db.DuckDBValue) => boolean): Uint8Array {
  const bits = new Uint8Array(Math.ceil(values.length / 8));
  for (let at = 0; at < values.length; at++) if (isSet(values[at])) bits[at >> 3] |= 1 << (at & 7);
  return bits;
}

function dataOf({ type, parts }: Encoding, values: Db.DuckDBValue[]): arrow.Data {
  const nullBitmap = bitmapOf(values, (value) => value !== null);
  const nullCount = values.reduce((count: number, value) => count + Number(value === null), 0);
  return arrow.makeData({ type, length: values.length, nullBitmap, nullCount, ...parts(values) });
}

function offsetsOf(items: ArrayLike<unknown>[]): Int32Array {
  const offsets = new Int32Array(items.length + 1);
  items.forEach(({ length }, at) => (offsets[at + 1] = offsets[at] + length));
  return offsets;
}

function fixedWidth<Value>(type: arrow.DataType, numberOf = (value: Value): unknown => value): Encoding {
  const parts = (values: Db.DuckDBValue[]): object => {
    const data = new type.ArrayType(values.length);
    for (let at = 0; at < values.length; at++) if (values[at] !== null) data[at] = numberOf(values[at] as Value);
    return { data };
  };
  return { type, parts };
}

function sixteenBytes<Value>(type: arrow.DataType, bitsOf: (value: Value) => bigint): Encoding {
  const parts = (values: Db.DuckDBValue[]): object => {
    const bits = values.map((value) => (value === null ? 0n : bitsOf(value as Value)));
    return { data: new type.ArrayType(BigInt64Array.from(bits.flatMap((both) => [both, both >> 64n])).buffer) };
  };
  return { type, parts };
}

function variableWidth<Value>(type: arrow.DataType, bytesOf: (value: Value) => Uint8Array): Encoding {
  const none = new Uint8Array();
  const parts = (values: Db.DuckDBValue[]): object => {
    const items = values.map((value) => (value === null ? none : bytesOf(value as Value)));
    return { valueOffsets: offsetsOf(items), data: Buffer.concat(items) };
  };
  return { type, parts };
}

function listOf<Value>(type: arrow.DataType, item: Encoding, itemsOf: (value: Value) => Db.DuckDBValue[]): Encoding {
  const parts = (values: Db.DuckDBValue[]): object => {
    const lists = values.map((value) => (value === null ? [] : itemsOf(value as Value)));
    return { valueOffsets: offsetsOf(lists), child: dataOf(item, lists.flat()) };
  };
  return { type, parts };
}

function structOf(names: readonly string[], types: readonly Db.DuckDBType[], neverNull?: string): Encoding {
  const fields = types.map(encodingOf);
  const column = (values: Db.DuckDBValue[], name: string): Db.DuckDBValue[] =>
    values.map((value) => (value as Db.DuckDBStructValue | null)?.entries[name] ?? null);
  return {
    type: new arrow.Struct(names.map((name, at) => new arrow.Field(name, fields[at].type, name !== neverNull))),
    parts: (values) => ({ children: names.map((name, at) => dataOf(fields[at], column(values, name))) }),
  };
}

function timestamp(unit: arrow.TimeUnit): Encoding {
  return fixedWidth(new arrow.Timestamp(unit, "UTC"), (value: Db.DuckDBValue) => ticksOf(value)![0]);
}

function fittingDecimal(value: bigint): bigint {
  if (String(value).replace("-", "").length <= MAX_DECIMAL_DIGITS) return value;
  throw new InputError(`Arrow's decimals hold at most ${MAX_DECIMAL_DIGITS} digits`, {
    value,
    remedy: "Cast the column to DOUBLE or VARCHAR.",
  });
}

/** 32 bits of months, 32 of days, then 64 of nanoseconds. */
function intervalBits({ months, days, micros }: Db.DuckDBIntervalValue): bigint {
  return BigInt(months >>> 0) | (BigInt(days >>> 0) << 32n) | ((micros * 1000n) << 64n);
}

const hugeInteger = sixteenBytes(new arrow.Decimal(0, MAX_DECIMAL_DIGITS), fittingDecimal);
const binary = variableWidth(new arrow.Binary(), (value: Db.DuckDBBlobValue) => value.bytes);

const PLAIN_ENCODINGS: Partial<Record<Db.DuckDBTypeId, Encoding>> = {
  [Id.BOOLEAN]: { type: new arrow.Bool(), parts: (values) => ({ data: bitmapOf(values, Boolean) }) },
  [Id.TINYINT]: fixedWidth(new arrow.Int8()),
  [Id.SMALLINT]: fixedWidth(new arrow.Int16()),
  [Id.INTEGER]: fixedWidth(new arrow.Int32()),
  [Id.BIGINT]: fixedWidth(new arrow.Int64()),
  [Id.UTINYINT]: fixedWidth(new arrow.Uint8()),
  [Id.USMALLINT]: fixedWidth(new arrow.Uint16()),
  [Id.UINTEGER]: fixedWidth(new arrow.Uint32()),
  [Id.UBIGINT]: fixedWidth(new arrow.Uint64()),
  [Id.HUGEINT]: hugeInteger,
  [Id.UHUGEINT]: hugeInteger,
  [Id.FLOAT]: fixedWidth(new arrow.Float32()),
  [Id.DOUBLE]: fixedWidth(new arrow.Float64()),
  [Id.DATE]: fixedWidth(new arrow.DateDay(), (value: Db.DuckDBDateValue) => value.days),
  [Id.TIME]: fixedWidth(new arrow.TimeMicrosecond(), (value: Db.DuckDBTimeValue) => value.micros),
  [Id.TIMESTAMP_S]: timestamp(arrow.TimeUnit.SECOND),
  [Id.TIMESTAMP_MS]: timestamp(arrow.TimeUnit.MILLISECOND),
  [Id.TIMESTAMP]: timestamp(arrow.TimeUnit.MICROSECOND),
  [Id.TIMESTAMP_TZ]: timestamp(arrow.TimeUnit.MICROSECOND),
  [Id.TIMESTAMP_NS]: timestamp(arrow.TimeUnit.NANOSECOND),
  [Id.INTERVAL]: sixteenBytes(new arrow.IntervalMonthDayNano(), intervalBits),
  [Id.BLOB]: binary,
  [Id.GEOMETRY]: binary,
};

/** A type with no counterpart in Arrow, such as UUID or UNION, becomes its text. */
function encodingOf(type: Db.DuckDBType): Encoding {
  switch (type.typeId) {
    case Id.DECIMAL:
      return sixteenBytes(new arrow.Decimal(type.scale, type.width), ({ value }: Db.DuckDBDecimalValue) => value);
    case Id.STRUCT:
      return structOf(type.entryNames, type.entryTypes);
    case Id.LIST:
    case Id.ARRAY: {
      const item = encodingOf(type.valueType);
      const list = new arrow.List(new arrow.Field("item", item.type, true));
      return listOf(list, item, (value: Db.DuckDBListValue) => [...value.items]);
    }
    case Id.MAP: {
      const entry = structOf(["key", "value"], [type.keyType, type.valueType], "key");
      const map = new arrow.Map_(new arrow.Field("entries", entry.type as arrow.Struct, false));
      return listOf(map, entry, (value: Db.DuckDBMapValue) => value.entries.map((it) => duckdb.structValue({ ...it })));
    }
    default:
      return (
        PLAIN_ENCODINGS[type.typeId] ??
        variableWidth(new arrow.Utf8(), (value: Db.DuckDBValue) => Buffer.from(textOfLiteral(literalOf(value, type))))
      );
  }
}

/** Yields at least one batch, so that an empty result keeps its columns. */
export async function* arrowBatches({ names, types, batches }: SqlResult): AsyncIterable<arrow.RecordBatch> {
  const encodings = types.map(encodingOf);
  const schema = new arrow.Schema(names.map((name, at) => new arrow.Field(name, encodings[at].type, true)));
  const batchOf = (columns: Db.DuckDBValue[][]): arrow.RecordBatch => {
    const children = columns.map((values, at) => dataOf(encodings[at], values));
    const type = new arrow.Struct(schema.fields);
    return new arrow.RecordBatch(schema, arrow.makeData({ type, length: columns[0]?.length ?? 0, children }));
  };
  let empty = true;
  for await (const columns of batches) {
    empty = false;
    yield batchOf(columns);
  }
  if (empty) yield batchOf(names.map(() => []));
}

/** A result in Arrow's IPC format, as it is computed. Only the `file` layout ends in an index of its batches. */
export async function* arrowBytes(result: SqlResult, layout: "file" | "stream"): AsyncIterable<Uint8Array> {
  const written: Uint8Array[] = [];
  const sink = new arrow.AsyncByteQueue();
  // The writer has no back-pressure of its own, so its bytes are taken after each batch.
  sink.write = (bytes) => void written.push(bytes as Uint8Array);
  const writer = layout === "file" ? new arrow.RecordBatchFileWriter() : new arrow.RecordBatchStreamWriter();
  writer.reset(sink);
  for await (const batch of arrowBatches(result)) {
    writer.write(batch);
    yield Buffer.concat(written.splice(0));
  }
  writer.finish();
  yield Buffer.concat(written);
}
