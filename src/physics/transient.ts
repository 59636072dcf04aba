import { InputError } from "../domain/errors.js";
import { roundSignificant } from "../domain/round.js";
import { inverseOver, type Transforms } from "./laplace.js";

export interface TransientPlan {
  /** The highest frequency that matters in the signals. */
  bandwidthHz: number;
  /** How many signals the transforms give. */
  signals: number;
  /** About how long one call of the transforms takes on one core. Only used to refuse absurd work. */
  costS: number;
}

const MIN_TERMS = 256;
const MAX_WORK_S = 60;
const MAX_COEFFICIENTS = 2e7;
const MAX_VALUES = 1e6;
const COST_OF_TERM_S = 2e-9;

/** Larger than de Hoog's usual figure, since a smaller one magnifies the ripple that corners leave at late times. */
const ALIASING = 1e-6;

/** The signals' values at each time, from their transforms. Too much work is refused under the spec's key `time`. */
export function solveTransient(transforms: Transforms, timesS: readonly number[], plan: TransientPlan): number[][] {
  const { bandwidthHz, signals, costS } = plan;
  const points = timesS.length;
  const durationS = timesS.reduce((a, b) => Math.max(a, b), 0);
  if (durationS === 0) return timesS.map(() => new Array(signals).fill(0));
  if (points * signals > MAX_VALUES) {
    throw new InputError(`asks for ${points * signals} values, and the limit is ${MAX_VALUES}`, {
      key: "time.points",
      remedy: "Give fewer points or stations.",
    });
  }
  const maxTerms = Math.min(MAX_COEFFICIENTS / signals, MAX_WORK_S / (costS + points * signals * COST_OF_TERM_S));
  const directTerms = Math.max(MIN_TERMS, Math.ceil(4 * durationS * bandwidthHz));
  if (directTerms > maxTerms) {
    const limitS = roundSignificant((0.95 * maxTerms) / (4 * bandwidthHz), 2);
    throw new InputError(
      `is too long beside the source's fastest edge: the limit here is ${limitS.toExponential()} s`,
      {
        key: "time.duration_s",
        value: durationS,
        remedy: "Shorten it, slow the edge, or give fewer points or stations.",
      },
    );
  }
  const signalsAt = inverseOver(transforms, durationS, { directTerms, aliasing: ALIASING });
  return timesS.map((timeS) => signalsAt(timeS));
}
