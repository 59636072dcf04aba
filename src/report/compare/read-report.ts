import { join } from "node:path";
import { InputError } from "../../domain/errors.js";
import { readIfThere } from "../../store/files.js";
import { sha256Of } from "../../store/hash.js";
import { readManifest, refuseNewerFormat } from "../../store/manifest.js";
import { REPORT_FORMAT_VERSION, type ReportJson } from "../report-json.js";

const REPORT_FILE = "report.json";

/** A stored `report.json`, checked against its manifest. One of an earlier release lacks the keys added since. */
export async function readReportJson(dir: string): Promise<ReportJson> {
  const { outputs } = await readManifest(dir);
  const file = join(dir, REPORT_FILE);
  const bytes = readIfThere(file);
  if (!bytes || sha256Of(bytes) !== outputs.find(({ path }) => path === REPORT_FILE)?.sha256) {
    const problem = bytes ? "is not the file that the manifest lists" : "is missing";
    throw new InputError(problem, { file, remedy: "Run the report again." });
  }
  const report: ReportJson = JSON.parse(bytes.toString());
  refuseNewerFormat(file, report.format_version, REPORT_FORMAT_VERSION);
  // A report whose findings name no technology looked for them in GSM alone.
  for (const finding of report.description.findings) finding.tech ??= "GSM";
  return report;
}
