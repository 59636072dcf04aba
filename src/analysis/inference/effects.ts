import { type Metric, metricNamed, type Tech } from "../../domain/metrics.js";
import { adjustByHolm } from "../statistics/holm.js";
import { crossingsToDetect, detectableLoss, placesToDetect } from "./detectable.js";
import type { Estimated } from "./estimator.js";
import { figure, isFound, pFigure, verdictOf } from "./fit.js";
import type { Effect, PlaceboCheck, Subject, Tested } from "./result.js";

/** An estimate for one metric, before the number of metrics is allowed for. */
export interface MetricEstimate extends Estimated {
  tech: Tech;
  metric: Metric;
}

export interface EffectEstimate extends MetricEstimate {
  siteSlope: number | null;
}

/**
 * Publishes estimates, allowing for the number that are tested together: those of the headline, and apart from them the
 * others. See `adjustByHolm` for `weights`.
 */
export function publishFamily(family: readonly MetricEstimate[], weights?: readonly number[]): Tested[] {
  const [ofHeadline, ofOthers] = [true, false].map((headline) => {
    const pValues = family.map(({ metric, familyPValue }) => (metric.headline === headline ? familyPValue : null));
    return adjustByHolm(pValues, weights);
  });
  const adjusted = ofHeadline.map((pValue, index) => pValue ?? ofOthers[index]);
  return family.map(({ tech, metric, fit, basis, published }, index) => ({
    tech,
    metric: metric.name,
    ...published,
    basis,
    unit: unitOfChange(metric),
    standard_error: figure(fit.standardError),
    degrees_of_freedom: figure(fit.degreesOfFreedom, 1),
    adjusted_p_value: pFigure(adjusted[index]),
    adjusted_verdict: verdictOf(metric, fit.mean, adjusted[index]),
    smallest_detectable_loss: figure(detectableLoss(fit)),
  }));
}

export function publishEffects(estimates: readonly EffectEstimate[], targetLossDb: number): Effect[] {
  return publishFamily(estimates).map((tested, index) => {
    const { fit, basis, road, siteSlope } = estimates[index];
    const isCounted = tested.unit === "dB" && basis !== null;
    const places = isCounted ? placesToDetect(fit, targetLossDb) : NaN;
    const crossings =
      basis === "stretches" && isCounted
        ? crossingsToDetect(fit, tested.crossings, targetLossDb)
        : Math.ceil((places * tested.crossings) / fit.stretches);
    return {
      ...tested,
      more_places_needed: figure(places, 0),
      more_crossings_needed: figure(crossings, 0),
      site_slope_per_decade: figure(siteSlope),
      placebo_road_km: road ? figure(road.usedM / 1000) : null,
      more_road_needed_km: road && basis === null ? figure(road.missingM / 1000) : null,
    };
  });
}

export function unitOfChange({ unit }: Metric): string {
  return unit === "dBm" ? "dB" : unit;
}

/** Whether the headline tests this row's metric. */
export const isInHeadline = ({ metric }: Subject): boolean => metricNamed(metric).headline;

export function nameOf({ tech, metric }: Subject): string {
  return `${tech} ${metricNamed(metric).label}`;
}

/** Places the real estimate among those of the shifted lines. */
export function checkPlacebos(
  real: MetricEstimate,
  placebos: readonly Estimated[],
  shiftsM: readonly number[],
): PlaceboCheck {
  const tested = placebos.filter(({ pValue }) => pValue !== null).map(({ published }) => published);
  const { estimate } = real.published;
  const asLarge =
    real.pValue === null || tested.length === 0
      ? null
      : tested.filter((placebo) => Math.abs(placebo.estimate!) >= Math.abs(estimate!)).length;
  return {
    tech: real.tech,
    metric: real.metric.name,
    estimate,
    placebos: placebos.map(({ published }, index) => ({ shift_m: figure(shiftsM[index])!, ...published })),
    tested: tested.length,
    as_large: asLarge,
    rank_p_value: asLarge === null ? null : pFigure((asLarge + 1) / (tested.length + 1)),
    false_alarms: tested.filter(({ verdict }) => isFound(verdict)).length,
  };
}
