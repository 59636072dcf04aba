import { type Metric, type Tech, TECHS } from "../../domain/metrics.js";
import type { SampleBatch } from "../../domain/sample.js";
import { nullNumbers, numbersOf } from "../../domain/table.js";
import type { Bins } from "../bins.js";
import { figure } from "../description/figure.js";
import type { BinnedBatch } from "../description/binned-batch.js";
import type { GroupedSums } from "../description/grouped-sums.js";
import { TextNumbering } from "../description/text-numbering.js";
import { qualityMetricsOf, ruleOf } from "../description/signature.js";
import type { AnalysisSettings } from "../settings.js";
import type { RadioMeans } from "./result.js";

/** Numbers the names in one log, or in a merge of many. */
export class ServiceNames {
  readonly devices = new TextNumbering();
  readonly operators = new TextNumbering();
  readonly cells = new TextNumbering();
}

/** Maps one log's numbers for names to those of a merge. The log's number n is at index n + 1. */
export interface Renumbering {
  operators: Int32Array;
  cells: Int32Array;
}

/** The values that are averaged for a cell, a weak spot or an operator. */
export const RADIO_VALUES = ["level", "quality", "secondQuality"] as const;
export type RadioValue = (typeof RADIO_VALUES)[number];

/** A batch's bins in terms that every technology shares. Each array has an entry for each bin. */
export interface RatedBins
  extends Record<RadioValue, Float64Array>, Pick<BinnedBatch, "gridRow" | "gridColumn" | "square"> {
  bins: Bins;
  timeMs: Float64Array;
  /** An index into `TECHS`, or -1. */
  tech: Int32Array;
  /** These three hold the numbers that `ServiceNames` gives, or -1 where the bin names none. */
  device: Int32Array;
  operator: Int32Array;
  cell: Int32Array;
  /** 1 where the level is weak, 0 where it is not, and NaN where it was not measured. */
  weak: Float64Array;
  /** 1 where the quality is bad, 0 where it is not, and NaN where it was not measured. */
  bad: Float64Array;
}

/** Maps a batch's technology codes to indices into `TECHS`. Code n is at index n + 1. */
export function techIndices({ texts: { tech } }: SampleBatch): Int32Array {
  return Int32Array.from([-1, ...(tech?.values ?? []).map((name) => TECHS.indexOf(name as Tech))]);
}

export function rateBins(binned: BinnedBatch, names: ServiceNames, settings: AnalysisSettings): RatedBins {
  const { bins, gridRow, gridColumn, square } = binned;
  const { length, texts } = bins;
  const techOfCode = techIndices(bins);
  const rated: RatedBins = {
    ...{ bins, gridRow, gridColumn, square },
    timeMs: numbersOf(bins, "time"),
    tech: texts.tech ? lookUp(techOfCode, texts.tech.codes) : new Int32Array(length).fill(-1),
    device: names.devices.encode(texts.device, length),
    operator: names.operators.encode(texts.operator, length),
    cell: names.cells.encode(texts.cell, length),
    level: nullNumbers(length),
    quality: nullNumbers(length),
    secondQuality: nullNumbers(length),
    weak: nullNumbers(length),
    bad: nullNumbers(length),
  };
  for (const tech of techOfCode.filter((index) => index >= 0)) {
    const { level, weakDbm, qualities } = ruleOf(TECHS[tech], settings);
    rate(rated, tech, { metric: level, bad: weakDbm }, rated.level, rated.weak);
    // The first measure of quality goes last, so that it overrules the second.
    if (qualities[1]) rate(rated, tech, qualities[1], rated.secondQuality, rated.bad);
    rate(rated, tech, qualities[0], rated.quality, rated.bad);
  }
  return rated;
}

function lookUp(byCode: Int32Array, codes: Int32Array): Int32Array {
  const found = new Int32Array(codes.length);
  for (let row = 0; row < codes.length; row++) found[row] = byCode[codes[row] + 1];
  return found;
}

/** A metric is at fault below `bad`, or from `bad` on where lower is better. */
interface Limit {
  metric: Metric;
  bad: number;
}

function rate(rated: RatedBins, tech: number, limit: Limit, copies: Float64Array, faults: Float64Array): void {
  const values = rated.bins.numbers[limit.metric.name];
  if (!values) return;
  const isHigherBetter = limit.metric.better === "higher";
  for (let bin = 0; bin < values.length; bin++) {
    if (rated.tech[bin] !== tech || Number.isNaN(values[bin])) continue;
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

/** The means of the radio values that `sums` has averaged, for each of its rows. */
export function radioColumns(sums: GroupedSums): Record<RadioValue, number[]> {
  return { level: sums.means("level"), quality: sums.means("quality"), secondQuality: sums.means("secondQuality") };
}
