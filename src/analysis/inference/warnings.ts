import { nameOf } from "./effects.js";
import type { Layout } from "./layout.js";
import type { Design, PlaceboCheck } from "./result.js";

/** A position error of this share of the zone's reach puts many samples on the wrong side of its edge. */
const BLURRING_ERROR = 0.5;
/**
 * Placebos are suspect when this share of them, five times what chance gives, and at least this many show an effect.
 * One or two neighbouring shifts are not enough.
 */
const SUSPECT_SHARE = 0.25;
const SUSPECT_COUNT = 4;

export function warnOfPositions(errorsM: readonly number[], { zone_m: zoneM }: Design): string[] {
  const limitM = BLURRING_ERROR * zoneM;
  const share = errorsM.filter((errorM) => errorM >= limitM).length / errorsM.length;
  if (!(share >= SUSPECT_SHARE)) return [];
  return [
    `The position error is ${limitM} m or more in ${Math.round(100 * share)} % of the crossings, which is of the ` +
      `order of the ${zoneM} m zone. Samples from inside and outside it are mixed, so a real loss would look smaller ` +
      "than it is. Log positions more often, or widen zone_m.",
  ];
}

export function warnOfRadius({ referenceToM }: Layout, searchRadiusM: number): string[] {
  if (referenceToM <= searchRadiusM) return [];
  return [
    `The reference band reaches ${referenceToM} m, but lines are searched for only within ${searchRadiusM} m, so what ` +
      "lies beyond that was not used. Raise the search radius.",
  ];
}

export function warnOfPlacebos(check: PlaceboCheck): string[] {
  if (check.false_alarms < Math.max(SUSPECT_COUNT, SUSPECT_SHARE * check.tested)) return [];
  return [
    `${nameOf(check)} also shows an effect at ${check.false_alarms} of ${check.tested} placebo lines, where there is ` +
      "no line. Something else varies along these corridors, so read its interval as too narrow.",
  ];
}
