import { parseDecimal } from "../table/numbers.js";

/** Keyed by the spellings of `Heading.unit`. */
export const KMH_PER_UNIT: Readonly<Record<string, number>> = { "km/h": 1, "m/s": 3.6, knots: 1.852, mph: 1.609344 };

/** Keyed by the spellings of `Heading.unit`. */
export const METRES_PER_UNIT: Readonly<Record<string, number>> = { m: 1, km: 1000, ft: 0.3048 };

/** A number that may be followed by metres, km/h or degrees, as in `30 m`; NaN for anything else. */
export function parseAmount(cell: string): number {
  return parseDecimal(cell.replace(/\s?(m|km\/h|°|deg)$/i, ""));
}
