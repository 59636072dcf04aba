export const TECHS = ["GSM", "UMTS", "LTE", "NR"] as const;
export type Tech = (typeof TECHS)[number];

export const MODES = ["idle", "dedicated"] as const;
export type Mode = (typeof MODES)[number];

/** Half-open classes in rising order of value: class i holds `edges[i - 1] <= value < edges[i]`. */
export interface MetricClasses {
  edges: readonly number[];
  names: readonly string[];
}

export interface Metric<Name extends string = MetricName> {
  /** The name of its column in `samples`. */
  name: Name;
  label: string;
  unit: string;
  techs: readonly Tech[];
  /** The valid values, ends included. A value outside them is a logger's marker, not a measurement. */
  range: readonly [number, number];
  better: "higher" | "lower";
  /** A level is received power, which noise cannot lower; a ratio is in dB; the others count errors. */
  kind: "level" | "ratio" | "error_class" | "error_rate";
  classes: MetricClasses;
}

/**
 * The classes of RxLev and RxQual are the thesis's (chapter 5, tables 1 and 2), those of FER follow from its table 4,
 * and 12 dB of C/I is its test for interference. The others are our defaults, from no standard.
 */
// prettier-ignore
const ROWS = [
  { name: "rxlev_dbm", label: "RxLev", unit: "dBm", techs: ["GSM"], range: [-120, -10], better: "higher", kind: "level",
    classes: { edges: [-95, -85], names: ["no coverage", "poor", "good"] } },
  { name: "rxqual", label: "RxQual", unit: "", techs: ["GSM"], range: [0, 7], better: "lower", kind: "error_class",
    classes: { edges: [2, 4, 6], names: ["very good", "good", "fairly bad", "bad"] } },
  { name: "ci_db", label: "C/I", unit: "dB", techs: ["GSM"], range: [-10, 40], better: "higher", kind: "ratio",
    classes: { edges: [9, 12], names: ["poor", "fair", "good"] } },
  { name: "fer_pct", label: "FER", unit: "%", techs: ["GSM"], range: [0, 100], better: "lower", kind: "error_rate",
    classes: { edges: [8.5, 16.5, 24.5], names: ["very good", "good", "fairly bad", "bad"] } },
  { name: "rscp_dbm", label: "RSCP", unit: "dBm", techs: ["UMTS"], range: [-150, -25], better: "higher", kind: "level",
    classes: { edges: [-100, -85], names: ["poor", "fair", "good"] } },
  { name: "ecno_db", label: "Ec/N0", unit: "dB", techs: ["UMTS"], range: [-30, 0], better: "higher", kind: "ratio",
    classes: { edges: [-14, -10], names: ["poor", "fair", "good"] } },
  { name: "rsrp_dbm", label: "RSRP", unit: "dBm", techs: ["LTE", "NR"], range: [-160, -25], better: "higher", kind: "level",
    classes: { edges: [-110, -95], names: ["poor", "fair", "good"] } },
  { name: "rsrq_db", label: "RSRQ", unit: "dB", techs: ["LTE", "NR"], range: [-50, 20], better: "higher", kind: "ratio",
    classes: { edges: [-15, -10], names: ["poor", "fair", "good"] } },
  { name: "sinr_db", label: "SINR", unit: "dB", techs: ["LTE", "NR"], range: [-40, 50], better: "higher", kind: "ratio",
    classes: { edges: [0, 13], names: ["poor", "fair", "good"] } },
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

/** The metric that holds a technology's received level. */
export function levelMetricOf(tech: Tech): Metric {
  return metricsOf(tech).find((metric) => metric.kind === "level")!;
}
