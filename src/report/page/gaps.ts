import { fixed } from "../format.js";
import type { ReportInput } from "../input.js";

// Each function gives the first reason why the data lack something, as a clause, or undefined where they have it.

export function whyNoValues({ description: { totals, metric_stats } }: ReportInput): string | undefined {
  if (totals.samples === 0) return "the logs gave no samples";
  if (!metric_stats.some(({ samples }) => samples.count > 0)) return "no sample holds a radio value";
  return undefined;
}

export function whyNoRoute(input: ReportInput): string | undefined {
  return whyNoValues(input) ?? (input.description.totals.located === 0 ? "no sample has a position" : undefined);
}

export function whyNoLineNear(input: ReportInput): string | undefined {
  const { provenance, context } = input;
  if (whyNoRoute(input)) return whyNoRoute(input);
  if (provenance.lines.overhead === 0) return "no overhead line was given";
  if (provenance.logs.some((log) => log.near_a_line > 0)) return undefined;
  return `no sample lies within ${fixed(context.searchRadiusM)} m of a line`;
}

export function whyNoZone(input: ReportInput): string | undefined {
  const reason = `no drive came within ${input.inference.design.zone_m} m of a line`;
  return whyNoLineNear(input) ?? (input.description.totals.in_zone === 0 ? reason : undefined);
}

export function whyNoEstimate(input: ReportInput): string | undefined {
  if (input.inference.effects.some(({ estimate }) => estimate !== null)) return undefined;
  return whyNoZone(input) ?? "no drive passed through both the zone and the reference beside it";
}

export function whyNoDiagnosis(input: ReportInput): string | undefined {
  if (input.description.diagnosis.some(({ zone }) => zone.tested_bins > 0)) return undefined;
  return whyNoZone(input) ?? "the diagnosis needs a level or a quality within the zone, and these drives have none";
}
