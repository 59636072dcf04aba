/**
 * Intervals that hold however often one looks. A 95 % interval that is worked out afresh each night misses the truth on
 * some night far more often than once in twenty. These use Robbins's normal-mixture boundary, which a sum of
 * independent terms crosses with chance at most alpha over all time. The terms are the stretches.
 */
import { metricNamed } from "../../domain/metrics.js";
import type { TableSpec } from "../../domain/table.js";
import { isInHeadline } from "../inference/effects.js";
import { ALPHA, figure, lossOf } from "../inference/fit.js";
import type { Effect, Subject, Verdict } from "../inference/result.js";
import { tQuantile, twoSidedP } from "../statistics/distributions.js";

/** With this many degrees of freedom, Student's t is the normal distribution to three digits even far into its tail. */
const NORMAL_DEGREES = 100_000;
/** Chance at a few places has heavy tails beyond its 95 % interval, like Student's t with this many degrees. */
const PLACEBO_TAIL_DEGREES = 4;
const PRECEDENCE: Verdict[] = ["degraded", "improved", "no_detectable_effect"];

/** One effect as it stood at the end of a day, from all the logs that had begun by then. */
export interface Look extends Subject {
  day: string;
  unit: string;
  estimate: number | null;
  low: number | null;
  high: number | null;
  stretches: number;
  verdict: Verdict;
  /** The verdict once the number of metrics is allowed for too. */
  adjusted_verdict: Verdict;
}

export const EFFECT_HISTORY: TableSpec = {
  name: "effect_history",
  description: "Each effect as it stood after each day, with an interval that allows for looking every night",
  // prettier-ignore
  columns: [
    { name: "day", type: "text", description: "YYYY-MM-DD; the row rests on all logs that had begun by its end" },
    { name: "tech", type: "text", description: "GSM, UMTS, LTE or NR" },
    { name: "metric", type: "text", description: "A column of samples" },
    { name: "unit", type: "text", description: "Of the estimate" },
    { name: "estimate", type: "double", description: "The zone minus the reference" },
    { name: "low", type: "double", description: "Lower end of the interval that holds on all days at once, at 95 %" },
    { name: "high", type: "double", description: "Upper end of that interval" },
    { name: "stretches", type: "integer", description: "The lengths of corridor that it rests on" },
    { name: "verdict", type: "text", description: "degraded, improved, no_detectable_effect or insufficient_data" },
    { name: "adjusted_verdict", type: "text", description: "The verdict once the number of metrics is allowed for too" },
  ],
};

export function looksAt(day: string, effects: readonly Effect[]): Look[] {
  return effects.map((effect) => {
    const tested = effects.filter((other) => other.low !== null && isInHeadline(other) === isInHeadline(effect)).length;
    const { tech, metric, unit, estimate, stretches } = effect;
    const own = widen(effect, ALPHA);
    const adjusted = widen(effect, ALPHA / Math.max(1, tested));
    return { day, tech, metric, unit, estimate, ...own, stretches, adjusted_verdict: adjusted.verdict };
  });
}

/** The answer over the headline's metrics, from the looks of one day. */
export function overallVerdict(looks: readonly Look[]): Verdict {
  const tested = looks.filter(isInHeadline);
  return PRECEDENCE.find((verdict) => tested.some((look) => look.adjusted_verdict === verdict)) ?? "insufficient_data";
}

/** How many standard errors wide, on each side, the interval is that misses on some night with chance `alpha`. */
export function boundary(stretches: number, degreesOfFreedom: number, alpha: number): number {
  const normal = Math.sqrt((1 + 1 / stretches) * Math.log((1 + stretches) / alpha ** 2));
  // The error is itself estimated, so take the t that is as rare as that normal value.
  return -tQuantile(twoSidedP(normal, NORMAL_DEGREES) / 2, degreesOfFreedom);
}

/** Scales the effect's own interval about its estimate, so that one which is lopsided stays so. */
function widen(effect: Effect, alpha: number): Pick<Look, "low" | "high" | "verdict"> {
  const { estimate, low, high, degrees_of_freedom: ownDegrees, stretches } = effect;
  if (estimate === null || low === null || high === null || ownDegrees === null)
    return { low: null, high: null, verdict: "insufficient_data" };
  const degrees = effect.basis === "placebos" ? Math.min(PLACEBO_TAIL_DEGREES, ownDegrees) : ownDegrees;
  const factor = boundary(stretches, degrees, alpha) / tQuantile(1 - ALPHA / 2, degrees);
  const [wideLow, wideHigh] = [low, high].map((end) => figure(estimate + factor * (end - estimate))!);
  const found = lossOf(metricNamed(effect.metric), estimate) > 0 ? "degraded" : "improved";
  return { low: wideLow, high: wideHigh, verdict: wideLow > 0 || wideHigh < 0 ? found : "no_detectable_effect" };
}
