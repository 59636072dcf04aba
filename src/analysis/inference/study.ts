import { isLevel, metricsOf, type Tech } from "../../domain/metrics.js";
import type { AnalysisContext } from "../context.js";
import { Contributions } from "./contributions.js";
import { Correlator } from "./correlations.js";
import { DoseResponse } from "./dose-response.js";
import { checkPlacebos, type EffectEstimate, type MetricEstimate } from "./effects.js";
import { Estimator } from "./estimator.js";
import type { KeptDrive } from "./thin-drives.js";
import type { Layout } from "./layout.js";
import { fitLevelCurve } from "./level-fit.js";
import { checkMechanisms } from "./mechanisms.js";
import { CorridorProfile } from "./corridor-profile.js";
import type { FartherEstimate } from "./reach.js";
import type { Inference } from "./result.js";
import { poolSiteSlope, type SiteSums } from "./site-slope.js";
import { warnOfSlope } from "./slope-warning.js";
import { Splitter } from "./splits.js";
import { TechCrossings } from "./tech-crossings.js";
import { warnOfPlacebos } from "./warnings.js";

/** All that is worked out for one technology and metric, before the number of metrics is allowed for. */
export interface Study extends Omit<Inference, "design" | "headline" | "effects" | "reach" | "quality_effects"> {
  effect: EffectEstimate;
  farther: FartherEstimate[];
  /** The effect at equal received level. It is empty for a level, and for a metric outside the headline. */
  atEqualLevel: (MetricEstimate & { levelSlope: number })[];
}

/** The evidence of one technology. `measured` and `siteSums` have an entry for each of its metrics. */
export interface TechEvidence {
  tech: Tech;
  drives: KeptDrive[];
  measured: boolean[];
  siteSums: SiteSums[];
}

interface MetricEffect {
  /** The metric's index among the technology's own. */
  index: number;
  estimator: Estimator;
  effect: EffectEstimate;
}

/** Estimates the effect on each metric that was measured, without the breakdowns that `studyTech` adds. */
export function estimateEffects({ tech, measured, siteSums }: TechEvidence, sets: TechCrossings): MetricEffect[] {
  return metricsOf(tech).flatMap((metric, index) => {
    if (!measured[index]) return [];
    const siteSlope = poolSiteSlope(siteSums[index]);
    const estimator = new Estimator(metric, { metric: index, siteSlope: siteSlope ?? 0 }, sets.shifted);
    const effect = { tech, metric, siteSlope, ...estimator.estimate(sets.real(), () => sets.alongRoad()) };
    return [{ index, estimator, effect }];
  });
}

/** Studies each metric that the drives of one technology measured. */
export function studyTech(
  evidence: TechEvidence,
  context: AnalysisContext,
  layout: Layout,
  options: { fieldCouplingIsSet: boolean },
): Study[] {
  const { settings, network } = context;
  const { tech, drives } = evidence;
  const sets = new TechCrossings(tech, drives, layout);
  const real = sets.real();
  const splitter = new Splitter(drives, real, context);
  const contributions = new Contributions(drives, real, network);
  const visits = drives.map((drive) => drive.visits);
  const profile = new CorridorProfile(visits, layout);
  const correlator = new Correlator(profile);
  const doseResponse = new DoseResponse(profile);
  const mechanismOptions = { ...options, bandEdgesM: settings.bands_m };

  return estimateEffects(evidence, sets).map(({ index, estimator, effect }) => {
    const { metric, siteSlope } = effect;
    const farther = layout.comparisons.slice(1).map((comparison, at) => {
      return { tech, metric, comparison, ...estimator.estimate(sets.real(at + 1), () => sets.alongRoad(at + 1)) };
    });
    const placeboCheck = checkPlacebos(effect, estimator.estimateShifted(), layout.shiftsM);
    const observed = profile.observed(metric, siteSlope ?? 0);
    const subject = { tech, metric: metric.name };
    return {
      effect,
      farther,
      atEqualLevel: isLevel(metric) || !metric.headline ? [] : [estimateAtEqualLevel(effect, index, sets)],
      ...contributions.list(subject, estimator.byCrossing(real)),
      splits: splitter.split(tech, estimator),
      correlations: observed ? correlator.correlate(metric, observed).map((row) => ({ ...subject, ...row })) : [],
      dose_response: observed ? doseResponse.pointsOf(observed).map((row) => ({ ...subject, ...row })) : [],
      mechanisms: checkMechanisms(effect, profile, observed, mechanismOptions),
      placebo_checks: [placeboCheck],
      warnings: [
        ...warnOfPlacebos(placeboCheck),
        ...(observed ? warnOfSlope(effect, farther, profile, observed, settings.slope_warning === "always") : []),
      ],
    };
  });
}

function estimateAtEqualLevel(
  effect: MetricEstimate,
  index: number,
  sets: TechCrossings,
): Study["atEqualLevel"][number] {
  const { tech, metric, basis } = effect;
  const placebos = basis === "placebos" ? [...sets.shifted, sets.alongRoad()!] : sets.shifted;
  const levelCurve = fitLevelCurve(placebos, index);
  // The level already holds what the distance to the site does.
  const estimator = new Estimator(metric, { metric: index, siteSlope: 0, levelCurve }, sets.shifted);
  return { tech, metric, levelSlope: levelCurve.slope, ...estimator.estimate(sets.real(), () => sets.alongRoad()) };
}
