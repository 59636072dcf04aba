import type { Fixes } from "../domain/log.js";

const FIELDS = ["sourceLine", "timeMs", "lon", "lat", "speedKmh", "accuracyM"] as const;

/** Loggers write 0, 0 for "no fix". */
export function isPosition(lon: number, lat: number): boolean {
  return Math.abs(lon) <= 180 && Math.abs(lat) <= 90 && (lon !== 0 || lat !== 0);
}

/** A rule of thumb for a receiver that states only its horizontal dilution of precision. */
export const METRES_PER_HDOP = 5;

/** Allocates an array without clearing it, so an element must be written before it is read. */
export function unfilledNumbers(length: number): Float64Array {
  return new Float64Array(Buffer.allocUnsafeSlow(length * Float64Array.BYTES_PER_ELEMENT).buffer, 0, length);
}

/** The first capacity is large, because unwritten memory costs nothing and growing costs a copy. */
const FIRST_CAPACITY = 2 ** 14;

/** Gathers fixes into columns. */
export class FixesBuilder {
  length = 0;
  private columns = this.resized(0);

  /** The position must pass `isPosition`. */
  add(sourceLine: number, timeMs: number, lon: number, lat: number, speedKmh = NaN, accuracyM = NaN): void {
    if (this.length === this.columns.timeMs.length) this.columns = this.resized(2 * this.length || FIRST_CAPACITY);
    const { columns } = this;
    const row = this.length++;
    columns.sourceLine[row] = sourceLine;
    columns.timeMs[row] = timeMs;
    columns.lon[row] = lon;
    columns.lat[row] = lat;
    columns.speedKmh[row] = speedKmh;
    columns.accuracyM[row] = accuracyM;
  }

  finish(): Fixes {
    const fixes = { ...this.columns };
    for (const field of FIELDS) fixes[field] = fixes[field].subarray(0, this.length);
    return fixes;
  }

  private resized(capacity: number): Fixes {
    const columns = {} as Fixes;
    for (const field of FIELDS) {
      columns[field] = unfilledNumbers(capacity);
      if (this.length > 0) columns[field].set(this.columns[field].subarray(0, this.length));
    }
    return columns;
  }
}
