import type { ReadOptions } from "../settings.js";
import { fold } from "./headings.js";
import type { Row } from "./grid.js";
import { isBlank, parseDegrees } from "./numbers.js";

const SIDES = { lon: /^(e|w|o|east|west|este?|ouest|oeste|ost)$/i, lat: /^(n|s|north|south|nord|norte|s[uü][dr])$/i };
const NEGATIVE = /^(?!ost)[swo]/i;
/** O is the west in French and Spanish, but the east under headings like these. */
const GERMAN_HEADING = /^(geo\w*)?(lae?nge|breite)|zeit|^(ow|wo|ostwest)$/;
const PLAIN_HEADINGS = {
  lon: /^(ew|eo|ow|we|eastwest)(ind\w*)?$|^lo?n\w*hemi/,
  lat: /^(ns|northsouth)(ind\w*)?$|^lat\w*hemi/,
};
const LOOSE_HEADING = /hemi|^(gps)?(lat|lon|lng)/;

/** How a table writes one coordinate. */
export interface Axis {
  column: number;
  /** The column that holds N or S, E or W; -1 where there is none. */
  side: number;
  /** The heading says west or south, as `Longitude (W)` does. */
  isNegative: boolean;
  /** The values are NMEA's degrees and minutes, as in `3330.1234`. */
  hasMinutes: boolean;
  /** An O, beside a value or in the column `side`, stands for the German Ost. */
  isOEast: boolean;
}

/** Finds, from the first rows, the columns that give the hemispheres of a longitude and a latitude. */
export function axesOf(
  headings: string[],
  sample: Row[],
  lon: number,
  lat: number,
  options: ReadOptions = {},
): [Axis, Axis] {
  const keys = headings.map((heading) => fold(heading).replace(/[^a-z]/g, ""));
  const holds = (column: number, sides: RegExp): boolean =>
    sample.every(({ cells }) => isBlank(cells[column]) || sides.test(cells[column])) &&
    sample.some(({ cells }) => !isBlank(cells[column]));
  // A receiver may have no fix in any of the first rows, so a plain heading needs no values to bear it out.
  const named = (axis: keyof typeof SIDES): number =>
    keys.findIndex((key, at) => {
      if (!sample.every(({ cells }) => isBlank(cells[at]) || SIDES[axis].test(cells[at]))) return false;
      return PLAIN_HEADINGS[axis].test(key) || (LOOSE_HEADING.test(key) && holds(at, SIDES[axis]));
    });
  // One column of compass points may be the car's course, so only a pair counts without a heading that says so.
  const step = [1, -1].find((by) => holds(lon + by, SIDES.lon) && holds(lat + by, SIDES.lat));
  const sides = step ? [lon + step, lat + step] : [named("lon"), named("lat")];

  const pairs = (sides.every((side) => side >= 0) ? sample : [])
    .map(({ cells }) => [lon, lat].map((column) => Math.abs(parseDegrees(cells[column] ?? ""))))
    .filter(([x, y]) => x + y > 0);
  const hasMinutes =
    pairs.filter(([x, y]) => x > 180 || y > 90).length > pairs.length / 2 &&
    pairs.filter(([x, y]) => x <= 18_000 && y <= 9000 && x % 100 < 60 && y % 100 < 60).length > 0.9 * pairs.length;
  const isGerman = keys.some((key) => GERMAN_HEADING.test(key));
  const axis = (column: number, side: number, negative: RegExp): Axis => {
    const isNegative = negative.test(headings[column] ?? "") && !/[ne] ?[/|] ?[sw]/i.test(headings[column]);
    const isOEast = column === lon && isGerman && (side >= 0 || options.headings !== "whole");
    return { column, side, isNegative, hasMinutes, isOEast };
  };
  return [axis(lon, sides[0], /[ _([°](w|west|ouest)[)\]]?$/i), axis(lat, sides[1], /[ _([°](s|south|sud)[)\]]?$/i)];
}

/** A coordinate in signed degrees, from the number that its column holds. */
export function signedDegrees(
  { column, side, isNegative, hasMinutes, isOEast }: Axis,
  value: number,
  cells: string[],
): number {
  const degrees = hasMinutes ? Math.trunc(value / 100) + (value % 100) / 60 : value;
  if (isOEast && /^o|o$/i.test(cells[side >= 0 ? side : column] ?? "")) return Math.abs(degrees);
  return isNegative || (side >= 0 && NEGATIVE.test(cells[side] ?? "")) ? -Math.abs(degrees) : degrees;
}
