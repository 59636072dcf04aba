/** Where a route breaks: in time, between two samples, and on the ground, between two bins. */
import { metresPerDegree, wrapDegrees } from "../../geo/ellipsoid.js";

/** Across a longer silence, nothing is known of the road or of the cell that served. */
export const MAX_SILENCE_MS = 30_000;
/** A position that leaps faster than this, 540 km/h, is a fault of the receiver. */
const MAX_M_PER_MS = 0.15;
/** Allows for clocks that tick in whole seconds. */
const CLOCK_SLACK_MS = 2000;
/** No car goes this far, some kilometres, without a silence. A log that does so mixes the records of two places. */
const OTHER_PLACE_DEG = 0.05;

/** A gap is road that was driven if it is this short, or if the bin before it stands for a fair part of it. */
const SHORT_GAP_M = 60;
const MIN_SHARE_OF_GAP = 0.25;
/** Across a longer gap even the way taken is unknown. */
const MAX_GAP_M = 400;

export const isSilence = (apartMs: number): boolean => Math.abs(apartMs) > MAX_SILENCE_MS;

export const isLeap = (apartM: number, apartMs: number): boolean =>
  apartM > MAX_M_PER_MS * (Math.abs(apartMs) + CLOCK_SLACK_MS);

export const isOtherPlace = (eastDeg: number, northDeg: number): boolean =>
  Math.abs(wrapDegrees(eastDeg)) + Math.abs(northDeg) > OTHER_PLACE_DEG;

/** `measured`: the first bin speaks for the road to the second. `bridged`: only the way is known. */
export type Link = "measured" | "bridged" | "broken";

/** What is known of the road between two bins this far apart, the first of which stands for `lengthM`. */
export function linkOf(gapM: number, lengthM: number): Link {
  if (!(gapM <= MAX_GAP_M)) return "broken";
  return gapM <= SHORT_GAP_M || lengthM >= MIN_SHARE_OF_GAP * gapM ? "measured" : "bridged";
}

/** Measures short distances along a route. The scale of a degree is renewed after `holdsDeg` of latitude. */
export class Ruler {
  private scaleLat = NaN;
  private scale = { east: 0, north: 0 };

  constructor(private readonly holdsDeg = 0.1) {}

  apartM(fromLon: number, fromLat: number, lon: number, lat: number): number {
    if (!(Math.abs(lat - this.scaleLat) < this.holdsDeg)) this.scale = metresPerDegree((this.scaleLat = lat));
    const eastM = wrapDegrees(lon - fromLon) * this.scale.east;
    const northM = (lat - fromLat) * this.scale.north;
    return Math.sqrt(eastM * eastM + northM * northM);
  }
}

/** The distance from the first of some bins to each. Unlike their lengths, it counts the way across a break. */
export function wayAlongM(lon: Float64Array, lat: Float64Array, bins: Int32Array): Float64Array {
  const ruler = new Ruler(Infinity);
  const wayM = new Float64Array(bins.length);
  for (let at = 0; at < bins.length; at++) {
    const from = bins[Math.max(0, at - 1)];
    wayM[at] = (at > 0 ? wayM[at - 1] : 0) + ruler.apartM(lon[from], lat[from], lon[bins[at]], lat[bins[at]]);
  }
  return wayM;
}
