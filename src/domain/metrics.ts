export const TECHS = ["GSM", "UMTS", "LTE", "NR"] as const;
export type Tech = (typeof TECHS)[number];

export const MODES = ["idle", "dedicated"] as const;
export type Mode = (typeof MODES)[number];

/** Half-open classes in rising order of value: class i holds `edges[i - 1] <= value < edges[i]`. */
export interface MetricClasses {
  edges: readonly number[];
  names: readonly string[];
}

/** All that sets one metric apart from the others. */
export interface Metric<Name extends string = MetricName> {
  /** The name of its column in `samples`. */
  name: Name;
  label: string;
  unit: string;
  /** Follows the label and technologies in the description of its column. */
  note?: string;
  techs: readonly Tech[];
  /** The valid values, ends included. A value outside them is a logger's marker, not a measurement. */
  range: readonly [number, number];
  better: "higher" | "lower";
  /** A level is received power, which noise cannot lower; a ratio is in dB; two kinds count errors. */
  kind: "level" | "ratio" | "error_class" | "error_rate" | "other";
  classes: MetricClasses;
  /** The decimals to which a value is shown. */
  decimals: number;
  /** How a difference of two values is shown. */
  change: { unit: string; decimals: number };
  /** Values are averaged as they stand. With this, they are also averaged in milliwatts. */
  powerMean: boolean;
  /** Percentiles are taken over values rounded to this many decimals. */
  percentileDecimals: number;
  /** Whether the headline tests it. The other metrics get their effects too, as a family of their own. */
  headline: boolean;
  /** What the physics models expect of it, if anything: `level_less_noise` is the change in a ratio. */
  expected?: "level" | "level_less_noise" | "rxqual";
  /** Set where bins are classed by it. */
  quality?: Quality;
  /** A value up to this that never moves while the level does is a handset's placeholder. */
  placeholderUpTo?: number;
  /** The title of its panel in the drive viewer. */
  panel: string;
}

export interface Quality {
  /** A bin is judged by the metric with the lowest rank that it has. */
  rank: number;
  /** The least shortfall that counts, and the most that one dB less of level can cost. */
  minMargin: number;
  lossPerDb: number;
  /** Whether a dip against the road on either side counts too. */
  dips: boolean;
}

const RADIO = { decimals: 1, powerMean: false, percentileDecimals: 2, headline: true } as const;
const IN_DB = { ...RADIO, better: "higher", change: { unit: "dB", decimals: 1 } } as const;
const LEVEL = { ...IN_DB, kind: "level", unit: "dBm", powerMean: true, expected: "level", panel: "Level" } as const;
const RATIO = { ...IN_DB, kind: "ratio", unit: "dB", expected: "level_less_noise", placeholderUpTo: Infinity } as const;

/** Against steady noise a ratio loses a dB for a dB, and bit errors double, which is one RxQual, for about every 2 dB. */
const BY_RATIO = { rank: 1, minMargin: 3, lossPerDb: 1, dips: true };
const BY_ERRORS = { rank: 1, minMargin: 2, lossPerDb: 0.5, dips: false };

const SUB_OR_FULL = "Sub where the record has it, else Full";
const POOR_TO_GOOD = ["poor", "fair", "good"];
const GOOD_TO_BAD = ["very good", "good", "fairly bad", "bad"];

/**
 * The classes of RxLev and RxQual are the thesis's (chapter 5, tables 1 and 2), those of FER follow from its table 4,
 * and 12 dB of C/I is its test for interference. The others are our defaults, from no standard.
 */
// prettier-ignore
const ROWS = [
  { ...LEVEL, name: "rxlev_dbm", label: "RxLev", note: SUB_OR_FULL, techs: ["GSM"], range: [-120, -10],
    classes: { edges: [-95, -85], names: ["no coverage", "poor", "good"] } },
  { ...RADIO, name: "rxqual", label: "RxQual", unit: "", note: SUB_OR_FULL, techs: ["GSM"], range: [0, 7],
    better: "lower", kind: "error_class", classes: { edges: [2, 4, 6], names: GOOD_TO_BAD }, decimals: 2,
    change: { unit: "classes", decimals: 2 }, expected: "rxqual", quality: BY_ERRORS, panel: "GSM quality" },
  // A clean GSM channel holds C/I at the top of the handset's scale.
  { ...RATIO, name: "ci_db", label: "C/I", techs: ["GSM"], range: [-10, 40], placeholderUpTo: 0,
    classes: { edges: [9, 12], names: POOR_TO_GOOD }, panel: "Signal to interference" },
  { ...RADIO, name: "fer_pct", label: "FER", unit: "%", note: SUB_OR_FULL, techs: ["GSM"], range: [0, 100],
    better: "lower", kind: "error_rate", classes: { edges: [8.5, 16.5, 24.5], names: GOOD_TO_BAD },
    change: { unit: "% points", decimals: 2 }, panel: "Frames lost" },
  { ...LEVEL, name: "rscp_dbm", label: "RSCP", techs: ["UMTS"], range: [-150, -25],
    classes: { edges: [-100, -85], names: POOR_TO_GOOD } },
  { ...RATIO, name: "ecno_db", label: "Ec/N0", techs: ["UMTS"], range: [-30, 0],
    classes: { edges: [-14, -10], names: POOR_TO_GOOD }, quality: BY_RATIO, panel: "Quality" },
  { ...LEVEL, name: "rsrp_dbm", label: "RSRP", techs: ["LTE", "NR"], range: [-160, -25],
    classes: { edges: [-110, -95], names: POOR_TO_GOOD } },
  { ...RATIO, name: "rsrq_db", label: "RSRQ", techs: ["LTE", "NR"], range: [-50, 20],
    classes: { edges: [-15, -10], names: POOR_TO_GOOD }, quality: { ...BY_RATIO, rank: 2 }, panel: "Quality" },
  { ...RATIO, name: "sinr_db", label: "SINR", techs: ["LTE", "NR"], range: [-40, 50],
    classes: { edges: [0, 13], names: POOR_TO_GOOD }, quality: BY_RATIO, panel: "Signal to interference" },
] as const satisfies readonly Metric<string>[];

export type MetricName = (typeof ROWS)[number]["name"];

/** Readers, statistics and the report are all driven from this table. */
export const METRICS: readonly Metric[] = ROWS;

export function metricNamed(name: MetricName): Metric {
  return METRICS.find((metric) => metric.name === name)!;
}

export function metricsOf(tech: Tech): Metric[] {
  return METRICS.filter((metric) => metric.techs.includes(tech));
}

export const isLevel = ({ kind }: Metric): boolean => kind === "level";

/** The metric that holds a technology's received level. */
export function levelMetricOf(tech: Tech): Metric {
  return metricsOf(tech).find(isLevel)!;
}

/** The metrics that a technology's quality is judged by, the most telling first. */
export function qualityMetricsOf(tech: Tech): Metric[] {
  const judging = metricsOf(tech).filter(({ quality }) => quality);
  return judging.sort((a, b) => a.quality!.rank - b.quality!.rank);
}
