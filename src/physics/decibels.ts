/** The lowest level that is reported, since what lies below is mostly rounding error. */
export const FLOOR_DB = -200;

export function powerDb(ratio: number): number {
  return Math.max(FLOOR_DB, 10 * Math.log10(ratio));
}

export function amplitudeDb(ratio: number): number {
  return powerDb(ratio * ratio);
}
