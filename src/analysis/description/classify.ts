import { TECHS } from "../../domain/metrics.js";
import { numbersOf } from "../../domain/table.js";
import type { Bins } from "../bins.js";
import type { AnalysisSettings } from "../settings.js";
import type { GroupedSums } from "./grouped-sums.js";
import type { DiagnosisClass } from "./result.js";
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

/** The diagnosis of a batch's bins. Each array has an entry for each bin. */
export interface Diagnoses {
  /** An index into `DIAGNOSIS_CLASSES`, or -1 for a bin with neither level nor quality. */
  classes: Int8Array;
  /** An index into `TECHS`. */
  techs: Uint8Array;
  /** The bits `HAS_LEVEL` and `HAS_QUALITY` say what was measured in the bin. */
  measured: Uint8Array;
  /**
   * How far a ratio falls short of what its level gives elsewhere, from 0 to 1. It is set only for `interference`
   * outside GSM.
   */
  severity?: Float32Array;
}

/** Classes every bin, in the zone or not: outside the zone, the same signature is the control. */
export function classifyBins(bins: Bins, settings: AnalysisSettings): Diagnoses {
  const diagnoses: Diagnoses = {
    classes: new Int8Array(bins.length).fill(-1),
    techs: new Uint8Array(bins.length),
    measured: new Uint8Array(bins.length),
  };
  for (const tech of new Set(settings.diagnosis.technologies)) {
    const code = bins.texts.tech?.values.indexOf(tech) ?? -1;
    if (code < 0) continue;
    const rule = ruleOf(tech, settings);
    const members = indicesOf(bins.texts.tech!.codes, code);
    judgeLevel(members, numbersOf(bins, rule.level.name), rule.weakDbm, TECHS.indexOf(tech), diagnoses);
    for (const quality of rule.qualities) judgeQuality(bins, members, rule, quality, settings, diagnoses);
  }
  return diagnoses;
}

function indicesOf(codes: Int32Array, code: number): Int32Array {
  const indices = new Int32Array(codes.length);
  let count = 0;
  for (let index = 0; index < codes.length; index++) if (codes[index] === code) indices[count++] = index;
  return indices.subarray(0, count);
}

function judgeLevel(
  members: Int32Array,
  level: Float64Array,
  weakDbm: number,
  tech: number,
  diagnoses: Diagnoses,
): void {
  const { classes, techs, measured } = diagnoses;
  for (let at = 0; at < members.length; at++) {
    const bin = members[at];
    techs[bin] = tech;
    if (Number.isNaN(level[bin])) continue;
    measured[bin] = HAS_LEVEL;
    classes[bin] = level[bin] < weakDbm ? COVERAGE : FINE;
  }
}

/** Revises the class of each member that has this metric, unless a more telling one has judged it. */
function judgeQuality(
  bins: Bins,
  members: Int32Array,
  rule: Rule,
  { metric, bad }: Rule["qualities"][number],
  settings: AnalysisSettings,
  diagnoses: Diagnoses,
): void {
  const quality = bins.numbers[metric.name];
  if (!quality) return;
  const { classes, measured } = diagnoses;
  const ratio = rule.ratio && numbersOf(bins, rule.ratio.name);
  const countsErrors = ratio !== undefined;
  const { method, interference_ci_db: interferenceDb } = settings.diagnosis;
  // Shortfalls are worked out when first needed, which in GSM is only for bad quality at a weak level.
  let known: Shortfalls | undefined;
  const shortfall = (kind: keyof Shortfalls, bin: number): number => {
    if (method !== "equal_level") return NaN;
    return (known ??= shortfallsOf(bins, members, { level: rule.level, quality: metric }, settings.zone_m))[kind][bin];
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
      const needed = ratio[bin] > interferenceDb ? 1 : LOW_RATIO_SHORTFALL;
      if (classes[bin] === COVERAGE && !(shortfall("overall", bin) >= needed)) continue;
      classes[bin] = Number.isNaN(ratio[bin]) ? UNDETERMINED : ratio[bin] <= interferenceDb ? INTERFERENCE : COUPLING;
    } else {
      const overall = shortfall("overall", bin);
      const local = shortfall("local", bin);
      if (!(overall >= 1 || local >= 1 || (isBad && classes[bin] === FINE))) continue;
      classes[bin] = INTERFERENCE;
      (diagnoses.severity ??= new Float32Array(bins.length))[bin] = severityOf(overall, local);
    }
  }
}

/** Severity is the mean shortfall squared, so that one deep dip outweighs a long shallow one. */
function severityOf(overall: number, local: number): number {
  const margins = Number.isNaN(local) ? overall : (overall + local) / 2;
  const counted = margins > LEAST_SHORTFALL ? Math.min(margins, FULL_SHORTFALL) : LEAST_SHORTFALL;
  return (counted / FULL_SHORTFALL) ** 2;
}

/** The column of `countClasses` that counts the bins which could have shown a class. */
export function testedColumn(name: DiagnosisClass): string {
  return name === "fine" ? "classed" : name === "coverage" ? "with_level" : "with_quality";
}

/**
 * Counts bin i in row `rows[i]`, in the column of its class and in each `testedColumn` that applies. A row of -1 is
 * skipped.
 */
export function countClasses(sums: GroupedSums, rows: Int32Array, { classes, measured }: Diagnoses): void {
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
