import { isLevel } from "../../domain/metrics.js";
import { type MetricEstimate, publishFamily } from "./effects.js";
import { figure } from "./fit.js";
import type { Comparison, Layout } from "./layout.js";
import type { Reach, Tested } from "./result.js";

/** These tests come on top of the effects', so they get only this share of the usual chance of a false alarm. */
const ALARM_SHARE = 0.5;
/** The comparison with the widened zone has this many times the weight of another. */
const WIDENED_WEIGHT = 16;
/** A received level has this many times the weight of a metric of quality, since a fade shows there in full. */
const LEVEL_WEIGHT = 8;

/** An estimate against a reference that starts farther out than the usual one. */
export interface FartherEstimate extends MetricEstimate {
  comparison: Comparison;
}

/** The farther references are a family of their own, so that looking at them costs the effects none of their power. */
export function publishReach(
  metrics: readonly { effect: MetricEstimate; farther: FartherEstimate[] }[],
  { comparisons, zoneM }: Layout,
): Reach[] {
  const family = metrics
    .flatMap(({ farther }) => farther)
    .map((estimate) => ({ ...estimate, familyPValue: estimate.familyPValue && estimate.familyPValue / ALARM_SHARE }));
  const weights = family.map((estimate) => weightOf(estimate, zoneM));
  const farther = publishFamily(family, weights);
  const usual = publishFamily(metrics.map(({ effect }) => effect));
  return usual.flatMap((first) =>
    [first, ...farther.splice(0, comparisons.length - 1)].map((row, at) => withDistances(row, comparisons[at])),
  );
}

/**
 * A farther reference shares less of the zone's shadowing, so these tests are weak, and most of the chance of a false
 * alarm is given to those likeliest to show a loss. No weight depends on a measured value.
 */
function weightOf({ comparison, metric, fit }: FartherEstimate, zoneM: number): number {
  const forZone = comparison.zoneM > zoneM ? WIDENED_WEIGHT : 1;
  return forZone * (isLevel(metric) ? LEVEL_WEIGHT : 1) * fit.stretches;
}

function withDistances(row: Tested, { zoneM, fromM, toM }: Comparison): Reach {
  return { ...row, zone_m: figure(zoneM)!, reference_from_m: figure(fromM)!, reference_to_m: figure(toM)! };
}
