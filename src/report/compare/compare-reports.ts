import type { AnalysisSettings } from "../../analysis/settings.js";
import { openReport } from "../../store/sql/open-report.js";
import { counted } from "../format.js";
import type { ReportJson } from "../report-json.js";
import type { Comparison } from "./comparison.js";
import { bandChanges, effectChanges, isSameContrast } from "./figure-changes.js";
import { findingChanges } from "./finding-changes.js";
import { inputChanges, settingChanges } from "./provenance-changes.js";
import { readReportJson } from "./read-report.js";
import { symptomSharesAt } from "./symptom-shares.js";

async function readSymptomShares(
  dir: string,
  { description, provenance }: ReportJson,
): ReturnType<typeof symptomSharesAt> {
  const report = await openReport(dir);
  try {
    return await symptomSharesAt(description.findings, provenance.settings.analysis as AnalysisSettings, report);
  } finally {
    report.close();
  }
}

function warningsOf(
  before: ReportJson,
  after: ReportJson,
  { settings, inputs }: Omit<Comparison, "warnings">,
): string[] {
  const earlierLogs = new Set(before.provenance.logs.map(({ sha256 }) => sha256));
  const shared = after.provenance.logs.filter(({ sha256 }) => earlierLogs.has(sha256)).length;
  const [first, second] = [before, after].map(({ description }) => description.totals);
  return [
    (before.synthetic || after.synthetic) && "The data of at least one report are synthetic.",
    !isSameContrast(before.inference.design, after.inference.design) &&
      "The zones or their references differ, so the effects measure different things.",
    settings.some(({ name }) => name.startsWith("analysis.")) &&
      "The analysis settings differ, so a change need not lie in the network.",
    inputs.some(({ role, change }) => role === "lines" && change !== "renamed") &&
      "The line files differ, so a place may lie in another band.",
    shared > 0 && `The reports share ${counted(shared, "log")}, whose samples count on both sides and mask a change.`,
    first.first_time &&
      second.last_time &&
      second.last_time < first.first_time &&
      "The second report's drives are older than the first's, yet the first is taken as before.",
    (first.findings > before.description.findings.length || second.findings > after.description.findings.length) &&
      "A report lists only its strongest findings; the others are not compared.",
  ].filter((warning) => typeof warning === "string");
}

/** What changed from the report in one folder to that in another, such as before and after a repair. */
export async function compareReports(beforeDir: string, afterDir: string): Promise<Comparison> {
  const before = await readReportJson(beforeDir);
  const after = await readReportJson(afterDir);
  const symptomShares = new Map([
    ...(await readSymptomShares(afterDir, before)),
    ...(await readSymptomShares(beforeDir, after)),
  ]);
  const changes = {
    effects: effectChanges(before.inference, after.inference),
    bands: bandChanges(before.description.band_stats, after.description.band_stats),
    findings: findingChanges(before.description.findings, after.description.findings, symptomShares),
    settings: settingChanges(before.provenance, after.provenance),
    inputs: inputChanges(before.provenance.inputs, after.provenance.inputs),
  };
  return { ...changes, warnings: warningsOf(before, after, changes) };
}
