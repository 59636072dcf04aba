import { type Metric, qualityMetricsOf, type Tech, TECHS } from "../../domain/metrics.js";
import { hasNumber, nullNumbers } from "../../domain/table.js";
import { figure } from "../description/figure.js";
import { ruleOf } from "../description/signature.js";
import { oncePerRoad } from "../road/table.js";
import type { RadioMeans } from "./result.js";

/** The values that are averaged for a cell, a weak spot or an operator. */
export const RADIO_VALUES = ["level", "quality", "secondQuality"] as const;
export type RadioValue = (typeof RADIO_VALUES)[number];

/** `weak` and `bad` are 1 where the level or the quality is so, 0 where it is not, and NaN where it was not measured. */
export const RATED_VALUES = [...RADIO_VALUES, "weak", "bad"] as const;
export type RatedValue = (typeof RATED_VALUES)[number];

/** A log's bins in terms that every technology shares. `measured` names the arrays that hold any value. */
export type RatedBins = Record<RatedValue, Float64Array> & { measured: RatedValue[] };

export const ratedBins = oncePerRoad((road, { settings }): RatedBins => {
  const [level, quality, secondQuality, weak, bad] = RATED_VALUES.map(() => nullNumbers(road.length));
  for (const { tech, bins } of road.connections.filter((connection) => connection.tech >= 0)) {
    const rule = ruleOf(TECHS[tech], settings);
    const rateBy = (limit: Limit | undefined, copies: Float64Array, faults: Float64Array): void => {
      const values = limit && road.numbers[limit.metric.name];
      if (values) rate(bins, values, limit, copies, faults);
    };
    rateBy({ metric: rule.level, bad: rule.weakDbm }, level, weak);
    // The first measure of quality goes last, so that it overrules the second.
    rateBy(rule.qualities[1], secondQuality, bad);
    rateBy(rule.qualities[0], quality, bad);
  }
  const rated = { level, quality, secondQuality, weak, bad };
  return { ...rated, measured: RATED_VALUES.filter((name) => hasNumber(rated[name])) };
});

/** A metric is at fault below `bad`, or from `bad` on where lower is better. */
interface Limit {
  metric: Metric;
  bad: number;
}

function rate(bins: Int32Array, values: Float64Array, limit: Limit, copies: Float64Array, faults: Float64Array): void {
  const isHigherBetter = limit.metric.better === "higher";
  for (let at = 0; at < bins.length; at++) {
    const bin = bins[at];
    if (Number.isNaN(values[bin])) continue;
    copies[bin] = values[bin];
    faults[bin] = values[bin] < limit.bad === isHigherBetter ? 1 : 0;
  }
}

/** Publishes three means. The second measure of quality stands in where there is none of the first. */
export function radioMeans(tech: Tech, meanOf: (name: RadioValue) => number): RadioMeans {
  const qualities = [meanOf("quality"), meanOf("secondQuality")];
  const first = qualities.findIndex(Number.isFinite);
  return {
    level_dbm: figure(meanOf("level"), 1),
    quality_metric: first < 0 ? null : qualityMetricsOf(tech)[first].name,
    quality: figure(qualities[first], 1),
  };
}
