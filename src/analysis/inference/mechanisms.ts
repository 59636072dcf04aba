import { bandNames } from "../../domain/bands.js";
import { expectedColumn, type Mechanism, MECHANISMS } from "../../domain/mechanisms.js";
import type { Metric } from "../../domain/metrics.js";
import { round, roundSignificant } from "../../domain/round.js";
import { type MetricEstimate, unitOfChange } from "./effects.js";
import { ALPHA, differenceOf, figure, type Fit, fitMean, lossOf, marginOf } from "./fit.js";
import type { CorridorProfile, Series } from "./corridor-profile.js";
import type { MechanismBand, MechanismCheck } from "./result.js";
import { meanOf, subtract, whereKnown } from "./vectors.js";

/** A predicted loss smaller than this is called negligible. */
const NEGLIGIBLE = 0.01;
const CONSTANT_DIGITS = 3;
const NO_SPARKS = "No tower near these drives is named as sparking in the settings; the findings point to likely ones.";

type Judgement = Pick<MechanismCheck, "verdict" | "reason">;

interface Band {
  name: string;
  fromM: number;
  toM: number;
  /** Each stretch's observed difference from the reference in this band. */
  observed: Float64Array;
  published: Omit<MechanismBand, "expected">;
}

/** Sets one metric's observed change beside what each mechanism predicts. */
export function checkMechanisms(
  effect: MetricEstimate,
  profile: CorridorProfile,
  observed: Series | undefined,
  options: { bandEdgesM: readonly number[]; fieldCouplingIsSet: boolean },
): MechanismCheck[] {
  const { tech, metric } = effect;
  const bands = observed ? observeBands(profile, observed.net, options.bandEdgesM) : [];
  return MECHANISMS.map(({ name: mechanism }): MechanismCheck => {
    const fitted = mechanism === "field" && !options.fieldCouplingIsSet;
    const field = fitted && observed ? fitField(profile, observed.net) : undefined;
    const predicted = fitted ? field?.predicted : profile.expected(mechanism, metric)?.net;
    const expected = observed && predicted && whereKnown(predicted, observed.net);
    const inZone = expected ? meanOf(profile.between(0, profile.layout.zoneM, expected)) : NaN;
    const byBand = expected ? bands.map(({ fromM, toM }) => profile.between(fromM, toM, expected)) : [];

    let judgement: Judgement;
    if (effect.pValue === null) judgement = untestable("There are too few stretches to compare with.");
    else if (Number.isNaN(inZone)) judgement = untestable(whyNoPrediction(mechanism, metric, fitted));
    else if (mechanism === "gap" && !sparksNearby(profile)) judgement = untestable(NO_SPARKS);
    else if (field && effect.basis === "placebos") judgement = untestable("There are too few stretches to fit it to.");
    else judgement = field ? judgeShape(metric, field.constant, bands, byBand, profile) : judgeSize(effect, inZone);

    const [constant, margin] = field ? [field.constant.mean, marginOf(field.constant)] : [NaN, NaN];
    return {
      tech,
      metric: metric.name,
      mechanism,
      ...judgement,
      expected: smallFigure(inZone),
      fitted,
      fitted_per_ut: smallFigure(constant),
      fitted_low: smallFigure(constant - margin),
      fitted_high: smallFigure(constant + margin),
      bands: byBand.map((values, band) => ({ ...bands[band].published, expected: smallFigure(meanOf(values)) })),
    };
  });
}

function observeBands(profile: CorridorProfile, net: Float64Array, edgesM: readonly number[]): Band[] {
  const distancesM = whereKnown(profile.column("distance_m")!.raw, net);
  return bandNames(edgesM).flatMap((name, band) => {
    const [fromM, toM] = [edgesM[band - 1] ?? 0, edgesM[band] ?? Infinity];
    const observed = profile.between(fromM, toM, net);
    const fit = fitMean(observed, profile.neighbours);
    if (fit.stretches === 0) return [];
    const meanM = round(meanOf(profile.between(fromM, toM, distancesM)), 1);
    return [{ name, fromM, toM, observed, published: { band: name, distance_mean_m: meanM, ...differenceOf(fit) } }];
  });
}

/** The least-squares change for each µT, as the mean of the stretches' own slopes, each weighted by its spread of B. */
function fitField(profile: CorridorProfile, net: Float64Array): { constant: Fit; predicted: Float64Array } | undefined {
  const field = profile.column("b_ut")?.net;
  if (!field) return undefined;
  const products = new Float64Array(profile.stretches);
  const squares = new Float64Array(profile.stretches);
  for (let point = 0; point < net.length; point++) {
    if (Number.isNaN(field[point] + net[point])) continue;
    const stretch = Math.floor(point / profile.rings);
    products[stretch] += field[point] * net[point];
    squares[stretch] += field[point] * field[point];
  }
  // A stretch that saw only the far field has next to no weight, and must not count towards the five that are needed.
  const least = 1e-4 * squares.reduce((most, sum) => Math.max(most, sum), 0);
  const slopes = products.map((sum, stretch) => (squares[stretch] > least ? sum / squares[stretch] : NaN));
  const constant = fitMean(slopes, profile.neighbours, squares);
  return constant.stretches === 0 ? undefined : { constant, predicted: field.map((ut) => constant.mean * ut) };
}

function judgeSize({ metric, fit, published }: MetricEstimate, expected: number): Judgement {
  const margin = marginOf(fit);
  const predictedLoss = lossOf(metric, expected);
  const excess = predictedLoss - lossOf(metric, fit.mean);
  const amount = `${roundSignificant(expected, 2)} ${unitOfChange(metric)}`.trim();
  const predicts = `It predicts ${Math.abs(expected) < NEGLIGIBLE ? "a negligible change" : `a change of ${amount}`}`;
  const lossFound = published.verdict === "degraded";
  if (lossFound && excess < -margin) {
    return { verdict: "too_small", reason: `${predicts}, too small to explain the loss observed.` };
  }
  if (!lossFound && predictedLoss < margin) return untestable(`${predicts}, which these drives could not show.`);
  if (excess > margin) return { verdict: "too_large", reason: `${predicts}, more loss than these drives allow.` };
  return { verdict: "consistent", reason: `${predicts}, which lies within the interval observed.` };
}

/** A fitted constant is bound to get the size about right, so only the fall with distance is a test of it. */
function judgeShape(
  metric: Metric,
  constant: Fit,
  bands: Band[],
  expected: Float64Array[],
  profile: CorridorProfile,
): Judgement {
  if (!(lossOf(metric, constant.mean) > marginOf(constant))) {
    return untestable("Its constant is fitted to these drives, which show no clear loss that grows with the field.");
  }
  const misses = bands.map(({ name, observed }, band) => {
    const rest = fitMean(subtract(observed, expected[band]), profile.neighbours);
    return { name, loss: lossOf(metric, rest.mean), size: Math.abs(rest.mean) / marginOf(rest, ALPHA / bands.length) };
  });
  const [worst] = misses.filter(({ size }) => size > 1).sort((a, b) => b.size - a.size);
  if (!worst) {
    const reason =
      "With its constant fitted to these drives it agrees with every band; any cause that fades as fast would.";
    return { verdict: "consistent", reason };
  }
  return {
    verdict: worst.loss > 0 ? "too_small" : "too_large",
    reason: `Even with its constant fitted, it gives too ${worst.loss > 0 ? "little" : "much"} loss at ${worst.name} m.`,
  };
}

function sparksNearby(profile: CorridorProfile): boolean {
  return profile.column(expectedColumn("gap", "noise_db"))?.raw.some((riseDb) => riseDb > 0) ?? false;
}

function whyNoPrediction(mechanism: Mechanism, metric: Metric, fitted: boolean): string {
  if (fitted) return "No magnetic field was computed to fit its constant to.";
  if (!metric.expected) return `The models give no figure for ${metric.label}.`;
  if (mechanism === "shadow") return "It needs the serving site of the samples in the zone, from a table of sites.";
  return "The model gives no figure for the samples in the zone.";
}

function untestable(reason: string): Judgement {
  return { verdict: "not_testable", reason };
}

/** Keeps the size of a prediction that fixed decimals would round to nothing. */
function smallFigure(value: number): number | null {
  return Math.abs(value) < 1 ? roundSignificant(value, CONSTANT_DIGITS) : figure(value);
}
