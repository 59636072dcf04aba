/**
 * Parquet files straight from and to our columns. This is our own because it is the hot path (docs/performance.md),
 * and because its bytes depend on nothing but the data. Struct fields go by their numbers in parquet.thrift.
 */
import type { Batch, ColumnSpec, ColumnType } from "../../domain/table.js";
import { type EncodedColumn, encodeNulls, encodeNumberColumn, encodeTextColumn } from "./column.js";
import { decodeNumberColumn, decodeTextColumn } from "./read-column.js";
import { encodeStruct, ThriftReader, type ThriftStruct } from "./thrift.js";

const MAGIC = new TextEncoder().encode("PAR1");
const OPTIONAL = 1;
const DECIMAL_DIGITS = 18;

/** SchemaElement: 1 physical type, 6 converted type, 10 logical type. */
const SCHEMA_OF: Record<ColumnType, ThriftStruct> = {
  boolean: { 1: 0 },
  integer: { 1: 2 },
  // Milliseconds, marked as of no zone: DuckDB would show a time with one in the host's, and a cast hides its bounds.
  time: { 1: 2, 10: { 8: { 1: false, 2: { 1: {} } } } },
  float: { 1: 4 },
  double: { 1: 5 },
  text: { 1: 6, 6: 0, 10: { 1: {} } },
};

/** SchemaElement: 7 scale, 8 precision. */
function schemaOf({ type, decimals }: ColumnSpec): ThriftStruct {
  if (decimals === undefined) return SCHEMA_OF[type];
  return { 1: 2, 6: 5, 7: decimals, 8: DECIMAL_DIGITS, 10: { 5: { 1: decimals, 2: DECIMAL_DIGITS } } };
}

/** Columns may share a vector, as those do in which nothing is expected to change. It is then encoded once. */
function encodeColumns(batch: Batch, columns: readonly ColumnSpec[]): EncodedColumn[] {
  const nulls = encodeNulls(batch.length);
  const known = new Map<Float64Array, { spec: ColumnSpec; column: EncodedColumn }>();
  return columns.map((spec) => {
    const text = batch.texts[spec.name];
    if (spec.type === "text") return text ? encodeTextColumn(text) : nulls;
    const values = batch.numbers[spec.name];
    if (!values) return nulls;
    const twin = known.get(values);
    if (twin?.spec.type === spec.type && twin.spec.decimals === spec.decimals) return twin.column;
    const column = encodeNumberColumn(values, spec);
    known.set(values, { spec, column });
    return column;
  });
}

/** The bytes of a Parquet file, a row group at a time, with one row group for each batch that has rows. */
export function* encodeParquet(columns: readonly ColumnSpec[], batches: Iterable<Batch>): Generator<Uint8Array[]> {
  yield [MAGIC];
  let offset = MAGIC.length;
  let rows = 0;
  const rowGroups: ThriftStruct[] = [];

  for (const batch of batches) {
    if (batch.length === 0) continue;
    const parts: Uint8Array[] = [];
    let uncompressedSize = 0;
    const chunks = encodeColumns(batch, columns).map((column, index): ThriftStruct => {
      const { dictionary, data } = column;
      const dataOffset = offset + (dictionary?.size ?? 0);
      const columnSize = data.uncompressedSize + (dictionary?.uncompressedSize ?? 0);
      const metadata = {
        1: schemaOf(columns[index])[1],
        2: column.encodings,
        3: [columns[index].name],
        4: column.codec,
        5: BigInt(batch.length),
        6: BigInt(columnSize),
        7: BigInt(dataOffset + data.size - offset),
        9: BigInt(dataOffset),
        11: dictionary && BigInt(offset),
        12: column.statistics,
      };
      parts.push(...(dictionary?.parts ?? []), ...data.parts);
      offset = dataOffset + data.size;
      uncompressedSize += columnSize;
      return { 2: 0n, 3: metadata };
    });
    rowGroups.push({ 1: chunks, 2: BigInt(uncompressedSize), 3: BigInt(batch.length) });
    rows += batch.length;
    yield parts;
  }

  const footer = encodeStruct({
    1: 1,
    2: [
      { 4: "schema", 5: columns.length },
      ...columns.map((spec) => ({ ...schemaOf(spec), 3: OPTIONAL, 4: spec.name })),
    ],
    3: BigInt(rows),
    4: rowGroups,
    6: "driveline version 2",
    7: columns.map(() => ({ 1: {} })), // values order as their type does
  });
  yield [footer, new Uint8Array(Uint32Array.of(footer.length).buffer), MAGIC];
}

/** Reads some columns of a file that `encodeParquet` wrote, a batch at a time. It cannot read other Parquet files. */
export function* decodeParquet(columns: readonly ColumnSpec[], bytes: Uint8Array): Generator<Batch> {
  const footerEnd = bytes.length - 4 - MAGIC.length;
  const footerSize = new DataView(bytes.buffer, bytes.byteOffset).getUint32(footerEnd, true);
  const footer = new ThriftReader(bytes, footerEnd - footerSize).struct();
  const names = (footer[2] as ThriftStruct[]).slice(1).map((element) => String(Buffer.from(element[4] as Uint8Array)));
  for (const rowGroup of footer[4] as ThriftStruct[]) {
    const batch: Batch = { length: rowGroup[3] as number, numbers: {}, texts: {} };
    for (const spec of columns) {
      const metadata = (rowGroup[1] as ThriftStruct[])[names.indexOf(spec.name)][3] as ThriftStruct;
      const count = batch.length - ((metadata[12] as ThriftStruct)[3] as number);
      if (count === 0) continue;
      const column = { bytes, offset: (metadata[11] ?? metadata[9]) as number, codec: metadata[4] as number, count };
      if (spec.type === "text") batch.texts[spec.name] = decodeTextColumn(column);
      else batch.numbers[spec.name] = decodeNumberColumn(column, spec);
    }
    yield batch;
  }
}
