import type { DuckDBType, DuckDBValue } from "@duckdb/node-api";
import { type Literal, Numeral, textOfLiteral } from "../../domain/literal.js";
import { duckdb } from "./duckdb.js";
import { dateText, integerLiteral, shortestFloat, timestampText, type TimeUnit } from "./scalars.js";
import type { SqlResult } from "./session.js";

const { DuckDBTypeId: Id, DuckDBListValue, DuckDBArrayValue, DuckDBStructValue, DuckDBMapValue } = duckdb;

/** A timestamp of any precision as a count since 1970; undefined for any other value. */
export function ticksOf(value: DuckDBValue): [ticks: bigint, unit: TimeUnit] | undefined {
  if (value instanceof duckdb.DuckDBTimestampValue) return [value.micros, "us"];
  if (value instanceof duckdb.DuckDBTimestampTZValue) return [value.micros, "us"];
  if (value instanceof duckdb.DuckDBTimestampSecondsValue) return [value.seconds, "s"];
  if (value instanceof duckdb.DuckDBTimestampMillisecondsValue) return [value.millis, "ms"];
  return value instanceof duckdb.DuckDBTimestampNanosecondsValue ? [value.nanos, "ns"] : undefined;
}

/** A value that JSON has no type for, such as an interval or a blob, is written as DuckDB writes it. */
export function literalOf(value: DuckDBValue, type?: DuckDBType): Literal {
  if (typeof value === "number") return type?.typeId === Id.FLOAT ? shortestFloat(value) : value;
  if (typeof value === "bigint") return integerLiteral(value);
  if (typeof value !== "object" || value === null) return value;

  const ticks = ticksOf(value);
  if (ticks) return timestampText(...ticks);
  if (value instanceof duckdb.DuckDBDateValue) return dateText(value.days);
  if (value instanceof duckdb.DuckDBDecimalValue) return new Numeral(String(value).replace(/^(-?)\./, "$10."));
  if (value instanceof duckdb.DuckDBVariantValue) return literalOf(value.value, value.type);
  if (value instanceof duckdb.DuckDBUnionValue) {
    return literalOf(value.value, type?.typeId === Id.UNION ? type.memberTypeForTag(value.tag) : undefined);
  }

  const itemType = type && "valueType" in type ? type.valueType : undefined;
  if (value instanceof DuckDBListValue || value instanceof DuckDBArrayValue) {
    return value.items.map((item) => literalOf(item, itemType));
  }
  if (value instanceof DuckDBMapValue) {
    const keyText = (key: DuckDBValue): string =>
      textOfLiteral(literalOf(key, type?.typeId === Id.MAP ? type.keyType : undefined));
    return new Map(value.entries.map((entry) => [keyText(entry.key), literalOf(entry.value, itemType)]));
  }
  if (value instanceof DuckDBStructValue) {
    const struct = type?.typeId === Id.STRUCT ? type : undefined;
    const names = struct?.entryNames ?? Object.keys(value.entries);
    return new Map(names.map((name, at) => [name, literalOf(value.entries[name], struct?.entryTypes[at])]));
  }
  return String(value);
}

/** A result's rows, a batch at a time. */
export async function* literalBatches({ types, batches }: SqlResult): AsyncIterable<Literal[][]> {
  for await (const columns of batches) {
    yield columns[0].map((_, row) => columns.map((column, at) => literalOf(column[row], types[at])));
  }
}
