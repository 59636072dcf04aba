import { isLevel } from "../../domain/metrics.js";
import { round } from "../../domain/round.js";
import { type EffectEstimate, nameOf } from "./effects.js";
import { type Fit, fitMean, isFound, marginOf } from "./fit.js";
import type { CorridorProfile, Series } from "./corridor-profile.js";
import type { FartherEstimate } from "./reach.js";
import { subtract } from "./vectors.js";

/** A slope that would move the estimate by less than this is not worth a warning. */
const MIN_BIAS_DB = 1;
/** Stricter than a verdict, because every technology's level is looked at in every report. */
const SLOPE_ALPHA = 0.01;

/** How a metric differs between the nearer and the farther ground outside the zone. */
interface Slope {
  step: Fit;
  /** What the same slope, carried on into the zone, would add to the estimate. */
  bias: number;
  fromM: number;
  toM: number;
}

/**
 * Warns where the reference itself slopes towards the lines, which can both mimic an effect and hide one. `farther`
 * holds the estimates against the farther references. Without `always`, only an effect that was found is looked at.
 */
export function warnOfSlope(
  effect: EffectEstimate,
  farther: readonly FartherEstimate[],
  profile: CorridorProfile,
  observed: Series,
  always: boolean,
): string[] {
  const { tech, metric, fit, published, siteSlope } = effect;
  const { step, bias, fromM, toM } = slopeOf(profile, observed);
  const name = nameOf({ tech, metric: metric.name });
  if (isFound(published.verdict) && Math.abs(step.mean) > marginOf(step) && bias / fit.mean >= 0.5) {
    const advice = always
      ? " A table of sites (--sites) would help to tell which."
      : " A table of sites would help to tell which.";
    return [
      `${name} already changes towards the lines between ${toM} and ${fromM} m, ` +
        "fast enough to give half or more of the difference in the zone. Either the effect reaches well beyond the zone, " +
        "or the lines follow ground where service differs anyway, such as the edges of cells." +
        (siteSlope === null ? advice : ""),
    ];
  }
  if (!always || !isLevel(metric)) return [];

  const sameZone = farther.filter(({ comparison }) => comparison.zoneM === profile.layout.zoneM);
  const isClear = Math.abs(step.mean) > marginOf(step, SLOPE_ALPHA) && Math.abs(bias) >= MIN_BIAS_DB;
  const stepDb = isClear ? step.mean : Number.isNaN(step.standardError) ? stepBetweenReferences(fit, sameZone) : NaN;
  if (Number.isNaN(stepDb)) return [];
  const reading =
    stepDb > 0
      ? "Masts near the lines would do that, and would hide a loss in the zone."
      : "Either a loss reaches beyond the zone (see effect_reach), or the lines run far from the masts.";
  const advice =
    siteSlope === null
      ? "Give the masts' positions with --sites, so that the distance to them is allowed for."
      : "This is after allowing for the distance to the masts, so check that --sites lists every one near the lines.";
  const change = `${stepDb > 0 ? "climbs" : "falls"} by about ${round(Math.abs(stepDb), 1)} dB`;
  return [`${name} ${change} towards the lines while still outside the zone. ${reading} ${advice}`];
}

function slopeOf(profile: CorridorProfile, { net }: Series): Slope {
  const { zoneM, referenceFromM: fromM, referenceToM, ringEdgesM } = profile.layout;
  const middleM = ringEdgesM.find((edgeM) => edgeM >= (fromM + referenceToM) / 2) ?? referenceToM;
  const toM = ringEdgesM.at(-1)!;
  const step = fitMean(
    subtract(profile.between(fromM, middleM, net), profile.between(middleM, toM, net)),
    profile.neighbours,
  );
  return { step, bias: (step.mean * (fromM + middleM - zoneM)) / (toM - fromM), fromM, toM };
}

/**
 * Stands in for the slope where stretches are too few. Gives the usual reference minus a farther one, if that exceeds
 * the margin of the estimate against the farther one, which spans more road, and otherwise NaN.
 */
function stepBetweenReferences(fit: Fit, farther: readonly FartherEstimate[]): number {
  const clear = farther.findLast((far) => Math.abs(far.fit.mean - fit.mean) > marginOf(far.fit));
  return clear ? clear.fit.mean - fit.mean : NaN;
}
