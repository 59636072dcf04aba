import { DataType, type RecordBatch, Precision, util, Vector } from "apache-arrow";
import { type Literal, Numeral, textOfLiteral } from "../../domain/literal.js";
import { dateText, integerLiteral, shortestFloat, type TimeUnit, timestampText } from "../../store/sql/scalars.js";

/** Indexed by Arrow's number for each unit. */
const TIME_UNITS: TimeUnit[] = ["s", "ms", "us", "ns"];

function decimalText(unscaled: string, scale: number): string {
  if (scale === 0) return unscaled;
  const digits = unscaled.replace("-", "").padStart(scale + 1, "0");
  return `${unscaled.startsWith("-") ? "-" : ""}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
}

function clockText(micros: bigint): string {
  if (micros < 0n) return `-${clockText(-micros)}`;
  const seconds = micros / 1_000_000n;
  const clock = [seconds / 3600n, (seconds / 60n) % 60n, seconds % 60n].map((part) => String(part).padStart(2, "0"));
  return clock.join(":") + `.${String(micros % 1_000_000n).padStart(6, "0")}`.replace(/\.?0*$/, "");
}

/** Writes an interval as DuckDB does. */
function intervalText([months, days, nanosLow, nanosHigh]: Int32Array): string {
  const counts = { year: Math.trunc(months / 12), month: months % 12, day: days };
  const parts = Object.entries(counts)
    .filter(([, count]) => count !== 0)
    .map(([unit, count]) => `${count} ${unit}${Math.abs(count) === 1 ? "" : "s"}`);
  const micros = ((BigInt(nanosHigh) << 32n) | BigInt(nanosLow >>> 0)) / 1000n;
  return (micros !== 0n || parts.length === 0 ? [...parts, clockText(micros)] : parts).join(" ");
}

/** Writes a blob as DuckDB does. */
function blobText(bytes: Uint8Array): string {
  const escaped = (character: string): string =>
    `\\x${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`;
  return Array.from(bytes, (byte) => String.fromCharCode(byte).replace(/[^ -~]|["'\\]/, escaped)).join("");
}

function itemsOf(vector: Vector): Literal[] {
  return Array.from({ length: vector.length }, (_, at) => literalAt(vector, at));
}

/** A value of a vector that has one chunk, written as `driveline query` writes it. */
export function literalAt(vector: Vector, row: number): Literal {
  const [data] = vector.data;
  const { type } = data;
  if (DataType.isUnion(type)) return literalAt(vector.getChildAt(type.typeIdToChildIndex[data.typeIds[row]])!, row);
  if (!data.getValid(row)) return null;
  if (DataType.isFloat(type))
    return type.precision === Precision.SINGLE ? shortestFloat(data.values[row]) : data.values[row];
  if (DataType.isTimestamp(type)) return timestampText(data.values[row], TIME_UNITS[type.unit]);
  if (DataType.isDate(type)) return dateText(data.values[row]);
  if (DataType.isTime(type)) return clockText(data.values[row]);
  if (DataType.isStruct(type)) {
    return new Map(type.children.map(({ name }, at) => [name || `v${at + 1}`, literalAt(vector.getChildAt(at)!, row)]));
  }
  if (DataType.isMap(type)) {
    const entries = new Vector(data.children).slice(data.valueOffsets[row], data.valueOffsets[row + 1]);
    const [keys, values] = [0, 1].map((at) => itemsOf(entries.getChildAt(at)!));
    return new Map(keys.map((key, at) => [textOfLiteral(key), values[at]]));
  }

  const value = vector.get(row);
  if (DataType.isDecimal(type)) return new Numeral(decimalText(util.bigNumToString(value), type.scale));
  if (DataType.isInterval(type)) return intervalText(value);
  if (value instanceof Vector) return itemsOf(value);
  if (value instanceof Uint8Array) return blobText(value);
  return typeof value === "bigint" ? integerLiteral(value) : value;
}

export function vectorsOf(batch: RecordBatch): Vector[] {
  return batch.data.children.map((data) => new Vector([data]));
}

export function rowsOf(batch: RecordBatch, from = 0, to = batch.numRows): Literal[][] {
  const vectors = vectorsOf(batch);
  return Array.from({ length: to - from }, (_, at) => vectors.map((vector) => literalAt(vector, from + at)));
}
