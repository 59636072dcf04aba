import { MECHANISMS } from "../../domain/mechanisms.js";
import type { Metric } from "../../domain/metrics.js";
import { Ranking } from "../statistics/ranks.js";
import { errorOf, figure, marginOf } from "./fit.js";
import { MIN_STRETCHES } from "./layout.js";
import type { CorridorProfile, Series } from "./corridor-profile.js";
import type { Correlation, Subject } from "./result.js";
import { DOSES } from "./visits.js";

/** Fisher's transform has no value at 1. */
const MAX_R = 1 - 1e-12;
/** Below this share of the sum of squares, what is left after taking a stretch out is rounding error. */
const MIN_SPREAD = 1e-10;
/** Where each sum lies among a stretch's. */
const [N, X, Y, XX, YY, XY, SUMS] = [0, 1, 2, 3, 4, 5, 6];

type Sample = Pick<CorridorProfile, "rings" | "stretches" | "stretchOfSampled" | "neighbours">;
type Coefficient = Pick<Correlation, "estimate" | "low" | "high" | "stretches" | "points">;

/** Correlates the sampled bins of one profile, ranking each column once. */
export class Correlator {
  private readonly rankings = new Map<Series, Record<Correlation["basis"], Ranking | undefined>>();

  constructor(private readonly profile: CorridorProfile) {}

  correlate(metric: Metric, observed: Series): Omit<Correlation, keyof Subject>[] {
    const { profile } = this;
    const others = [
      ...DOSES.map((against) => ({ against, series: profile.column(against) })),
      ...MECHANISMS.map(({ name }) => ({
        against: `expected_${name}` as const,
        series: profile.expected(name, metric),
      })),
    ];
    return others.flatMap(({ against, series }) =>
      (["raw", "net"] as const).flatMap((basis) => {
        const x = series && this.rankingsOf(series)[basis];
        const y = this.rankingsOf(observed)[basis];
        if (!x || !y) return [];
        return (["pearson", "spearman"] as const).flatMap((method) => {
          const coefficient =
            method === "pearson"
              ? correlate(x.values, y.values, profile)
              : correlate(x.ranksBeside(y), y.ranksBeside(x), profile);
          return coefficient ? [{ against, method, basis, ...coefficient }] : [];
        });
      }),
    );
  }

  private rankingsOf(series: Series): Record<Correlation["basis"], Ranking | undefined> {
    if (!this.rankings.has(series)) {
      const raw = varies(series.sampledRaw) ? new Ranking(series.sampledRaw) : undefined;
      const net = raw && new Ranking(series.sampledNet);
      this.rankings.set(series, { raw, net });
    }
    return this.rankings.get(series)!;
  }
}

function varies(values: Float64Array): boolean {
  let last = NaN;
  for (let point = 0; point < values.length; point++) {
    if (Math.abs(values[point] - last) > 0) return true;
    if (!Number.isNaN(values[point])) last = values[point];
  }
  return false;
}

/** Pearson's coefficient, with a jackknife over stretches on Fisher's scale. Undefined where a side does not vary. */
export function correlate(x: Float64Array, y: Float64Array, sample: Sample): Coefficient | undefined {
  const sums = sumByStretch(x, y, sample);
  const total = new Float64Array(SUMS);
  let stretches = 0;
  let squaredSizes = 0;
  for (let at = 0; at < sums.length; at += SUMS) {
    if (sums[at + N] > 0) stretches++;
    squaredSizes += sums[at + N] ** 2;
    for (let sum = 0; sum < SUMS; sum++) total[sum] += sums[at + sum];
  }
  const z = fisherWithout(total, new Float64Array(SUMS), 0);
  if (Number.isNaN(z)) return undefined;

  // Where one stretch holds all the variation its influence is NaN, and there is no interval.
  const influences = new Float64Array(sums.length / SUMS);
  for (let at = 0; at < sums.length; at += SUMS) {
    if (sums[at + N] > 0) influences[at / SUMS] = z - fisherWithout(total, sums, at);
  }
  const standardError = stretches < MIN_STRETCHES ? NaN : errorOf(influences, sample.neighbours);
  // A few stretches that hold most of the bins count as few.
  const degreesOfFreedom = Math.max(1, total[N] ** 2 / squaredSizes - 1);
  const margin = marginOf({ mean: z, standardError, degreesOfFreedom, stretches });
  return {
    estimate: figure(Math.tanh(z))!,
    low: figure(Math.tanh(z - margin)),
    high: figure(Math.tanh(z + margin)),
    stretches,
    points: total[N],
  };
}

/** Values are measured from the first pair, which keeps the sums of squares exact for a constant. */
function sumByStretch(x: Float64Array, y: Float64Array, { rings, stretches, stretchOfSampled }: Sample): Float64Array {
  const sums = new Float64Array(SUMS * stretches);
  let first = -1;
  for (let visit = 0; visit < stretchOfSampled.length; visit++) {
    const at = SUMS * stretchOfSampled[visit];
    for (let point = visit * rings; point < (visit + 1) * rings; point++) {
      if (Number.isNaN(x[point] + y[point])) continue;
      if (first < 0) first = point;
      const dx = x[point] - x[first];
      const dy = y[point] - y[first];
      sums[at + N]++;
      sums[at + X] += dx;
      sums[at + Y] += dy;
      sums[at + XX] += dx * dx;
      sums[at + YY] += dy * dy;
      sums[at + XY] += dx * dy;
    }
  }
  return sums;
}

/** Fisher's transform of the coefficient once the sums at `sums[at]` are taken out of the total. */
function fisherWithout(total: Float64Array, sums: Float64Array, at: number): number {
  const count = total[N] - sums[at + N];
  const sumX = total[X] - sums[at + X];
  const sumY = total[Y] - sums[at + Y];
  const spreadX = total[XX] - sums[at + XX] - (sumX * sumX) / count;
  const spreadY = total[YY] - sums[at + YY] - (sumY * sumY) / count;
  if (!(count > 2 && spreadX > MIN_SPREAD * total[XX] && spreadY > MIN_SPREAD * total[YY])) return NaN;
  const r = (total[XY] - sums[at + XY] - (sumX * sumY) / count) / Math.sqrt(spreadX * spreadY);
  return Math.atanh(Math.min(Math.max(r, -MAX_R), MAX_R));
}
