import type { Metric } from "../../domain/metrics.js";
import { figure as figureTo, significantFigure } from "../description/figure.js";
import { tQuantile, twoSidedP } from "../statistics/distributions.js";
import { MIN_STRETCHES } from "./layout.js";
import type { Difference, Verdict } from "./result.js";

export const ALPHA = 0.05;
const DECIMALS = 3;
/** No metric is logged in finer steps, so stretches that agree more closely than this only show its rounding. */
const MIN_SCATTER = 0.1;

/** A mean over stretches. `mean` is NaN with none, and `standardError` with too few. */
export interface Fit {
  mean: number;
  standardError: number;
  degreesOfFreedom: number;
  stretches: number;
}

/** Takes the weighted mean of the stretches' values, skipping NaN. Its error comes from their scatter alone. */
export function fitMean(values: Float64Array, neighbours: Int32Array, weights?: Float64Array): Fit {
  let stretches = 0;
  let total = 0;
  let squares = 0;
  let sum = 0;
  for (let stretch = 0; stretch < values.length; stretch++) {
    if (Number.isNaN(values[stretch])) continue;
    const weight = weights ? weights[stretch] : 1;
    stretches++;
    total += weight;
    squares += weight * weight;
    sum += weight * values[stretch];
  }
  const mean = sum / total;
  if (stretches < MIN_STRETCHES) return { mean, standardError: NaN, degreesOfFreedom: NaN, stretches };

  const influences = new Float64Array(values.length);
  for (let stretch = 0; stretch < values.length; stretch++) {
    if (Number.isNaN(values[stretch])) continue;
    const share = (weights ? weights[stretch] : 1) / total;
    // A stretch pulls the mean towards itself, which hides part of its own residual.
    influences[stretch] = (share * (values[stretch] - mean)) / Math.sqrt(1 - share);
  }
  return {
    mean,
    standardError: Math.max(errorOf(influences, neighbours), MIN_SCATTER / Math.sqrt(stretches)),
    degreesOfFreedom: (total * total) / squares - 1,
    stretches,
  };
}

/**
 * The standard error of a figure, from how far each stretch moves it. Agreement between neighbours widens it;
 * disagreement, which is mostly chance, is not allowed to narrow it.
 */
export function errorOf(influences: Float64Array, neighbours: Int32Array): number {
  let own = 0;
  let shared = 0;
  for (let stretch = 0; stretch < influences.length; stretch++) own += influences[stretch] * influences[stretch];
  for (let at = 0; at < neighbours.length; at += 2)
    shared += influences[neighbours[at]] * influences[neighbours[at + 1]];
  return Math.sqrt(own + 2 * Math.max(0, shared));
}

/** Half the width of the interval that misses with chance `alpha`; NaN with too few stretches. */
export function marginOf({ standardError, degreesOfFreedom }: Fit, alpha = ALPHA): number {
  return Number.isNaN(standardError) ? NaN : standardError * tQuantile(1 - alpha / 2, degreesOfFreedom);
}

export function pValueOf({ mean, standardError, degreesOfFreedom }: Fit): number | null {
  return Number.isNaN(standardError) ? null : twoSidedP(mean / standardError, degreesOfFreedom);
}

/** A change in a metric as a loss: positive where service is worse. */
export function lossOf(metric: Metric, change: number): number {
  return metric.better === "higher" ? -change : change;
}

export function verdictOf(metric: Metric, change: number, pValue: number | null): Verdict {
  if (pValue === null) return "insufficient_data";
  if (pValue >= ALPHA) return "no_detectable_effect";
  return lossOf(metric, change) > 0 ? "degraded" : "improved";
}

export function isFound(verdict: Verdict): boolean {
  return verdict === "degraded" || verdict === "improved";
}

export function differenceOf(fit: Fit): Difference {
  const margin = marginOf(fit);
  const { mean, stretches } = fit;
  return { estimate: figure(mean), low: figure(mean - margin), high: figure(mean + margin), stretches };
}

/** Rounds a figure for the report. NaN becomes null. */
export function figure(value: number | null, decimals = DECIMALS): number | null {
  return figureTo(value ?? NaN, decimals);
}

export function pFigure(pValue: number | null): number | null {
  return significantFigure(pValue ?? NaN);
}
