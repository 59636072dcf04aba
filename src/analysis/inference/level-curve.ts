/**
 * How a metric of quality follows the received level away from the lines: a slope that changes evenly with the level.
 */
export interface LevelCurve {
  /** The change in the metric for each dB at `centreDbm`, and how that slope changes with each dB. */
  slope: number;
  bend: number;
  slopeError: number;
  bendError: number;
  centreDbm: number;
  /** The slope is not carried on beyond the levels that the placebos had. */
  lowestDbm: number;
  highestDbm: number;
}

export function slopeAt({ slope, bend, centreDbm, lowestDbm, highestDbm }: LevelCurve, levelDbm: number): number {
  return slope + bend * (Math.min(Math.max(levelDbm, lowestDbm), highestDbm) - centreDbm);
}
