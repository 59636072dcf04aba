import { RADIANS_PER_DEGREE } from "../physics/constants.js";

/** These constants define the WGS 84 ellipsoid. */
const EQUATORIAL_RADIUS_M = 6_378_137;
const FLATTENING = 1 / 298.257223563;
const ECCENTRICITY_SQUARED = FLATTENING * (2 - FLATTENING);

/** The shortest that a degree of latitude gets, so a box padded by it errs on the wide side. */
export const MIN_METRES_PER_DEGREE = 110_574;

/** Writes the earth-centred x, y and z of a point on the ellipsoid, in metres, to `out` from index `at`. */
export function toEarthCentred(lon: number, lat: number, out: Float64Array, at = 0): void {
  const sinLat = Math.sin(lat * RADIANS_PER_DEGREE);
  const normalM = EQUATORIAL_RADIUS_M / Math.sqrt(1 - ECCENTRICITY_SQUARED * sinLat * sinLat);
  const axisDistanceM = normalM * Math.cos(lat * RADIANS_PER_DEGREE);
  out[at] = axisDistanceM * Math.cos(lon * RADIANS_PER_DEGREE);
  out[at + 1] = axisDistanceM * Math.sin(lon * RADIANS_PER_DEGREE);
  out[at + 2] = normalM * (1 - ECCENTRICITY_SQUARED) * sinLat;
}

/** The outward normal at an earth-centred point, not scaled to length 1. */
export function upAt(x: number, y: number, z: number): [number, number, number] {
  return [x, y, z / (1 - ECCENTRICITY_SQUARED)];
}

/** Longitude and latitude of an earth-centred point that lies within metres of the ellipsoid. */
export function toLonLat(x: number, y: number, z: number): [number, number] {
  const lat = Math.atan2(z, (1 - ECCENTRICITY_SQUARED) * Math.sqrt(x * x + y * y));
  return [Math.atan2(y, x) / RADIANS_PER_DEGREE, lat / RADIANS_PER_DEGREE];
}

/** Gives the length in metres of a degree of longitude and of latitude, at a latitude. */
export function metresPerDegree(lat: number): { east: number; north: number } {
  const w = 1 - ECCENTRICITY_SQUARED * Math.sin(lat * RADIANS_PER_DEGREE) ** 2;
  const primeM = (RADIANS_PER_DEGREE * EQUATORIAL_RADIUS_M) / Math.sqrt(w);
  return { east: primeM * Math.cos(lat * RADIANS_PER_DEGREE), north: (primeM * (1 - ECCENTRICITY_SQUARED)) / w };
}

/** Brings a longitude, or a difference of two, into [-180, 180]. */
export function wrapDegrees(degrees: number): number {
  return degrees > 180 ? degrees - 360 : degrees < -180 ? degrees + 360 : degrees;
}

const ends = new Float64Array(6);

/** The straight distance between two points, which is short of the geodesic by 1 mm at 10 km and 1 m at 100 km. */
export function distanceM(lon1: number, lat1: number, lon2: number, lat2: number): number {
  toEarthCentred(lon1, lat1, ends, 0);
  toEarthCentred(lon2, lat2, ends, 3);
  return chordM(ends, 0, ends, 3);
}

/** The straight distance between the earth-centred points at `a[i]` and `b[j]`. */
export function chordM(a: Float64Array, i: number, b: Float64Array, j: number): number {
  const dx = a[i] - b[j];
  const dy = a[i + 1] - b[j + 1];
  const dz = a[i + 2] - b[j + 2];
  return Math.sqrt(dx * dx + dy * dy + dz * dz);
}

/** The direction from one point to another nearby, clockwise from north, in [0, 360). */
export function bearingDeg(lon1: number, lat1: number, lon2: number, lat2: number): number {
  const { east, north } = metresPerDegree((lat1 + lat2) / 2);
  return (Math.atan2(wrapDegrees(lon2 - lon1) * east, (lat2 - lat1) * north) / RADIANS_PER_DEGREE + 360) % 360;
}
