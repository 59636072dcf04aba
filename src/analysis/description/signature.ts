import { levelMetricOf, type Metric, metricNamed, qualityMetricsOf, type Tech } from "../../domain/metrics.js";
import type { AnalysisSettings } from "../settings.js";
import type { DiagnosisClass, FaultClass } from "./result.js";

export const FAULT_CLASSES: readonly FaultClass[] = ["coverage", "interference", "suspected_coupling", "undetermined"];
export const DIAGNOSIS_CLASSES: readonly DiagnosisClass[] = [...FAULT_CLASSES, "fine"];

/** The metrics and thresholds by which one technology's bins are classed. */
export interface Rule {
  level: Metric;
  /** A level below this is weak. */
  weakDbm: number;
  /** A bin is judged by the first of these that it has. Errors are bad from `bad` on, and a ratio below it. */
  qualities: { metric: Metric; bad: number }[];
  /** The ratio that tells interference from coupling. Only GSM, whose quality counts errors, has one. */
  ratio: Metric | undefined;
}

/** GSM has the thesis's thresholds. In the others, a value in its metric's lowest class is weak or bad. */
export function ruleOf(tech: Tech, { diagnosis, classes }: Pick<AnalysisSettings, "diagnosis" | "classes">): Rule {
  const level = levelMetricOf(tech);
  const lowestEdge = ({ name }: Metric): number => classes[name].edges[0];
  const isGsm = tech === "GSM";
  return {
    level,
    weakDbm: isGsm ? diagnosis.weak_level_dbm : lowestEdge(level),
    qualities: qualityMetricsOf(tech).map((metric) => ({
      metric,
      bad: isGsm ? diagnosis.bad_rxqual : lowestEdge(metric),
    })),
    ratio: isGsm ? metricNamed("ci_db") : undefined,
  };
}

/** Without a count of errors beside the ratio, nothing tells coupling from interference. */
export function classesOf({ ratio }: Rule): DiagnosisClass[] {
  return DIAGNOSIS_CLASSES.filter((name) => ratio || name !== "suspected_coupling");
}

/** A class's rule in words. */
export function signatureOf(tech: Tech, name: DiagnosisClass, settings: AnalysisSettings): string {
  const { level, weakDbm, qualities, ratio } = ruleOf(tech, settings);
  const { interference_ci_db: ratioDb, method } = settings.diagnosis;
  const atEqualLevel = method === "equal_level";
  if (name === "fine") return "no weak level and no bad quality, as far as they were measured";
  if (name === "coverage") return `${level.label} below ${weakDbm} dBm`;
  const [{ metric, bad }, fallback] = qualities;
  if (ratio) {
    const badQuality = `${metric.label} ${bad} or worse`;
    if (name === "undetermined") return `${badQuality} with ${ratio.label} or ${level.label} missing`;
    const signature = `good level, ${badQuality} and ${ratio.label} ${name === "interference" ? "at most" : "above"} ${ratioDb} dB`;
    return atEqualLevel ? `${signature} (or a weak level that does not explain it)` : signature;
  }
  const otherwise = fallback ? ` (without it, ${fallback.metric.label} below ${fallback.bad} dB)` : "";
  const badQuality = `${metric.label} below ${bad} dB${otherwise}`;
  if (name === "undetermined") return `${badQuality} with ${level.label} missing`;
  return `${badQuality} at a good level${atEqualLevel ? ", or far below what its level gives elsewhere" : ""}`;
}
