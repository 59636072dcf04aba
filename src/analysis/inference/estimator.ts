import type { Metric } from "../../domain/metrics.js";
import type { CrossingSet, CrossingValues, Response, StretchValues, Trust } from "./crossing-set.js";
import { differenceOf, type Fit, fitMean, marginOf, pFigure, pValueOf, verdictOf } from "./fit.js";
import { MIN_STRETCHES } from "./layout.js";
import { curveErrorOf } from "./level-fit.js";
import type { Basis, Estimate } from "./result.js";
import { fitFromRoad, heavyTailedPValue, type RoadUsed } from "./road-interval.js";

/** How far the references' trend and cells are trusted with no placebos: most of a short slope is only shadowing. */
const PRIOR = { trend: 0.2, cell: 1 };
/** `PRIOR` weighs as much as this many crossings. */
const PRIOR_CROSSINGS = 30;
const MAX_TRUST = 2;
const NORMAL_QUANTILE = 1.96;

/** An estimate as published, with the unrounded figures behind it. */
export interface Estimated {
  fit: Fit;
  basis: Basis | null;
  pValue: number | null;
  /** The p-value to adjust when several estimates are tested together. */
  familyPValue: number | null;
  /** Present where the stretches were too few and placebos along the road were tried. */
  road?: RoadUsed;
  published: Estimate;
}

/** Estimates one metric's effect in any set of crossings. All that it learns, it learns away from the real lines. */
export class Estimator {
  private readonly trust: Trust;
  private readonly shifted: StretchValues[];
  /**
   * The placebos' variance for a stretch of unit weight, which sets the narrowest interval. A few stretches can agree
   * by luck, and a zone that happens to miss every burst of errors has little scatter and would look improved.
   */
  private readonly minVariance: number;

  /** `shifted` holds the crossings of each sideways placebo. */
  constructor(
    readonly metric: Metric,
    private readonly response: Response,
    shifted: readonly CrossingSet[],
  ) {
    this.trust = fitTrust(shifted, response);
    this.shifted = shifted.map((set) => set.byStretch(set.valuesOf(response, this.trust)));
    this.minVariance = varianceAboutZero(this.shifted);
  }

  /** With `alongRoad`, which gives the set's placebos along the road, 1 to 4 stretches can have an interval too. */
  estimate(set: CrossingSet, alongRoad?: () => CrossingSet | undefined): Estimated {
    const { response, trust } = this;
    const values = set.valuesOf(response, trust);
    const byStretch = set.byStretch(values);
    let fit = this.fitStretches(byStretch);
    let road: RoadUsed | undefined;
    const placebos = fit.stretches > 0 && fit.stretches < MIN_STRETCHES && alongRoad?.();
    if (placebos) {
      ({ fit, road } = fitFromRoad(fit, set, values, placebos, placebos.valuesOf(response, trust)));
    }
    if (response.levelCurve) {
      const curveError = curveErrorOf(response.levelCurve, set, set.byCrossing(values).shares);
      fit.standardError = Math.hypot(fit.standardError, curveError);
    }
    return this.conclude(fit, byStretch.crossings, road);
  }

  /** The estimate for each sideways placebo. */
  estimateShifted(): Estimated[] {
    return this.shifted.map((values) => this.conclude(this.fitStretches(values), values.crossings));
  }

  byCrossing(set: CrossingSet): CrossingValues {
    return set.byCrossing(set.valuesOf(this.response, this.trust));
  }

  private fitStretches({ values, weights, neighbours }: StretchValues): Fit {
    const fit = fitMean(values, neighbours, weights);
    let total = 0;
    for (let stretch = 0; stretch < weights.length; stretch++) total += weights[stretch];
    // The placebos are many, so the margin that they give needs no allowance for few degrees of freedom.
    const minMargin = NORMAL_QUANTILE * Math.sqrt(this.minVariance / total);
    fit.standardError *= Math.max(1, minMargin / marginOf(fit));
    return fit;
  }

  private conclude(fit: Fit, crossings: number, road?: RoadUsed): Estimated {
    const pValue = pValueOf(fit);
    const verdict = verdictOf(this.metric, fit.mean, pValue);
    const basis = pValue === null ? null : road ? "placebos" : "stretches";
    const familyPValue = basis === "placebos" ? Math.max(pValue!, heavyTailedPValue(fit)) : pValue;
    const published = { ...differenceOf(fit), verdict, p_value: pFigure(pValue), crossings };
    return { fit, basis, pValue, familyPValue, road, published };
  }
}

/** Regresses the placebos' contrasts on what their references' trends and cells predicted. */
function fitTrust(placebos: readonly CrossingSet[], response: Response): Trust {
  let count = 0;
  let trendTrend = 0;
  let trendCell = 0;
  let cellCell = 0;
  let trendRest = 0;
  let cellRest = 0;
  for (const set of placebos) {
    for (let row = 0; row < set.length; row++) {
      const trend = set.contrast(row, response, 1);
      if (Number.isNaN(trend)) continue;
      const cell = set.contrast(row, response, 2);
      const rest = set.contrast(row, response, 0) - PRIOR.trend * trend - PRIOR.cell * cell;
      const weight = set.precisions[row];
      count++;
      trendTrend += weight * trend * trend;
      trendCell += weight * trend * cell;
      cellCell += weight * cell * cell;
      trendRest += weight * trend * rest;
      cellRest += weight * cell * rest;
    }
  }

  // A term that is zero throughout has nothing to fit, and any positive figure keeps the system solvable.
  const withPrior = (squares: number): number => (squares > 0 ? squares * (1 + PRIOR_CROSSINGS / count) : 1);
  const determinant = withPrior(trendTrend) * withPrior(cellCell) - trendCell * trendCell;
  const trust = (prior: number, change: number): number =>
    Math.min(Math.max(prior + change / determinant, 0), MAX_TRUST);
  return {
    trend: trust(PRIOR.trend, trendRest * withPrior(cellCell) - cellRest * trendCell),
    cell: trust(PRIOR.cell, cellRest * withPrior(trendTrend) - trendRest * trendCell),
  };
}

function varianceAboutZero(sets: readonly StretchValues[]): number {
  let count = 0;
  let squares = 0;
  for (const { values, weights } of sets) {
    for (let stretch = 0; stretch < values.length; stretch++) {
      if (Number.isNaN(values[stretch])) continue;
      count++;
      squares += weights[stretch] * values[stretch] * values[stretch];
    }
  }
  return count > 0 ? squares / count : 0;
}
