import { TECHS } from "../../domain/metrics.js";
import { oncePerRoad, type RoadTable } from "../road/table.js";
import type { AnalysisSettings } from "../settings.js";
import type { Sums } from "../sums/sums.js";
import type { DiagnosisClass, FaultClass } from "./result.js";
import { type Shortfalls, shortfallsOf } from "./shortfall.js";
import { DIAGNOSIS_CLASSES, type Rule, ruleOf } from "./signature.js";

const [COVERAGE, INTERFERENCE, COUPLING, UNDETERMINED, FINE] = DIAGNOSIS_CLASSES.keys();
const HAS_LEVEL = 1;
const HAS_QUALITY = 2;
/**
 * A weak level lowers C/I by itself, so unless C/I is good, errors there must exceed the usual by this many margins.
 */
const LOW_RATIO_SHORTFALL = 1.5;
/** A shortfall of this many margins is as severe as can be. */
const FULL_SHORTFALL = 2;
/** Bad quality that is usual at its level, or nearly so, is taken as this many margins short. */
const LEAST_SHORTFALL = 0.5;

/** The diagnosis of a log's bins. Each array has an entry for each bin. */
export interface Diagnoses {
  /** An index into `DIAGNOSIS_CLASSES`, or -1 for a bin with neither level nor quality. */
  classes: Int8Array;
  /** The bits `HAS_LEVEL` and `HAS_QUALITY` say what was measured in the bin. */
  measured: Uint8Array;
  /**
   * How far a ratio falls short of what its level gives elsewhere, from 0 to 1. It is set only for `interference`
   * outside GSM.
   */
  severity?: Float32Array;
}

/** Classes every bin, in the zone or not: outside the zone, the same signature is the control. */
export const diagnosesOf = oncePerRoad((road, { settings }): Diagnoses => {
  const diagnoses = { classes: new Int8Array(road.length).fill(-1), measured: new Uint8Array(road.length) };
  for (const { tech, bins } of road.connections) {
    if (!settings.diagnosis.technologies.includes(TECHS[tech])) continue;
    const rule = ruleOf(TECHS[tech], settings);
    const level = road.numbers[rule.level.name];
    if (level) judgeLevel(bins, level, rule.weakDbm, diagnoses);
    for (const quality of rule.qualities) judgeQuality(road, bins, rule, quality, settings, diagnoses);
  }
  return diagnoses;
});

function judgeLevel(members: Int32Array, level: Float64Array, weakDbm: number, { classes, measured }: Diagnoses): void {
  for (let at = 0; at < members.length; at++) {
    const bin = members[at];
    if (Number.isNaN(level[bin])) continue;
    measured[bin] = HAS_LEVEL;
    classes[bin] = level[bin] < weakDbm ? COVERAGE : FINE;
  }
}

/** Revises the class of each member that has this metric, unless a more telling one has judged it. */
function judgeQuality(
  road: RoadTable,
  members: Int32Array,
  rule: Rule,
  { metric, bad }: Rule["qualities"][number],
  settings: AnalysisSettings,
  diagnoses: Diagnoses,
): void {
  const quality = road.numbers[metric.name];
  if (!quality) return;
  const { classes, measured } = diagnoses;
  const ratios = rule.ratio && road.numbers[rule.ratio.name];
  const countsErrors = rule.ratio !== undefined;
  const { method, interference_ci_db: interferenceDb } = settings.diagnosis;
  // Shortfalls are worked out when first needed, which in GSM is only for bad quality at a weak level.
  let known: Shortfalls | undefined;
  const shortfall = (kind: keyof Shortfalls, at: number): number => {
    if (method !== "equal_level") return NaN;
    return (known ??= shortfallsOf(road, members, { level: rule.level, quality: metric }))[kind][at];
  };

  for (let at = 0; at < members.length; at++) {
    const bin = members[at];
    if (Number.isNaN(quality[bin]) || measured[bin] & HAS_QUALITY) continue;
    measured[bin] |= HAS_QUALITY;
    const isBad = countsErrors ? quality[bin] >= bad : quality[bin] < bad;
    if (classes[bin] < 0) {
      classes[bin] = isBad ? UNDETERMINED : FINE;
    } else if (countsErrors) {
      if (!isBad) continue;
      const ratio = ratios ? ratios[bin] : NaN;
      const needed = ratio > interferenceDb ? 1 : LOW_RATIO_SHORTFALL;
      if (classes[bin] === COVERAGE && !(shortfall("overall", at) >= needed)) continue;
      classes[bin] = Number.isNaN(ratio) ? UNDETERMINED : ratio <= interferenceDb ? INTERFERENCE : COUPLING;
    } else {
      const overall = shortfall("overall", at);
      const local = shortfall("local", at);
      if (!(overall >= 1 || local >= 1 || (isBad && classes[bin] === FINE))) continue;
      classes[bin] = INTERFERENCE;
      (diagnoses.severity ??= new Float32Array(road.length))[bin] = severityOf(overall, local);
    }
  }
}

/** Severity is the mean shortfall squared, so that one deep dip outweighs a long shallow one. */
function severityOf(overall: number, local: number): number {
  const margins = Number.isNaN(local) ? overall : (overall + local) / 2;
  const counted = margins > LEAST_SHORTFALL ? Math.min(margins, FULL_SHORTFALL) : LEAST_SHORTFALL;
  return (counted / FULL_SHORTFALL) ** 2;
}

export type TestedColumn = "with_level" | "with_quality";

/** The column of `countClasses` that counts the bins which could have shown a class. */
export function testedColumn(name: FaultClass): TestedColumn;
export function testedColumn(name: DiagnosisClass): string;
export function testedColumn(name: DiagnosisClass): string {
  return name === "fine" ? "classed" : name === "coverage" ? "with_level" : "with_quality";
}

/**
 * Counts bin i in row `rows[i]`, in the column of its class and in each `testedColumn` that applies. A row of -1 is
 * skipped.
 */
export function countClasses(sums: Pick<Sums, "column">, rows: Int32Array, { classes, measured }: Diagnoses): void {
  const counts = DIAGNOSIS_CLASSES.map((name) => sums.column(name));
  const classed = sums.column(testedColumn("fine"));
  const withLevel = sums.column(testedColumn("coverage"));
  const withQuality = sums.column(testedColumn("interference"));
  for (let bin = 0; bin < rows.length; bin++) {
    const row = rows[bin];
    if (row < 0) continue;
    counts[classes[bin]][row]++;
    classed[row]++;
    if (measured[bin] & HAS_LEVEL) withLevel[row]++;
    if (measured[bin] & HAS_QUALITY) withQuality[row]++;
  }
}
