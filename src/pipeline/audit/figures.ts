/** Another build writes other bytes, so its report is compared with the rebuilt one by value. */
import { join } from "node:path";
import Papa from "papaparse";
import type { InputIdentity } from "../../domain/provenance.js";
import type { ReportJson } from "../../report/report-json.js";
import { readIfThere, staysInside } from "../../store/files.js";
import { type Manifest, MANIFEST_FILE } from "../../store/manifest.js";
import type { AssembledReport } from "../assemble/assemble.js";
import { type Difference, figureDifferences, notJson, parseJson } from "./difference.js";

const REPORT_JSON = "report.json";

/** The figures of report.json, the CSV tables and the GeoJSON layers that the rebuild does not give back. */
export function lostFigures(dir: string, manifest: Manifest, rebuilt: AssembledReport): Difference[] {
  const listed = manifest.outputs.map(({ path }) => path).filter(staysInside);
  const differences = [...new Set([REPORT_JSON, ...listed])].flatMap((path): Difference[] => {
    const [before, after] = [readIfThere(join(dir, path)), rebuilt.files.get(path)];
    // A missing file has been named by the check of the hashes.
    if (!before || !/\.(json|csv|geojson)$/.test(path)) return [];
    if (after === undefined) return [{ kind: "output", name: path, problem: "is not made by the rebuild" }];
    if (before.equals(Buffer.from(after))) return [];
    if (path.endsWith(".csv")) return [...figureDifferences(csvRows(before), csvRows(after), "figures", path)];

    const [reported, again] = [parseJson(before), parseJson<ReportJson>(after)!];
    if (reported === undefined) return [notJson(path)];
    if (path !== REPORT_JSON) return [...figureDifferences(reported, again, "figures", path)];
    again.provenance.version = manifest.program_version;
    return [...figureDifferences(reported, again, "figures"), ...headlineDifferences(reported as ReportJson, again)];
  });
  if (!listed.includes(REPORT_JSON))
    differences.push({ kind: "output", name: REPORT_JSON, problem: "is rebuilt, but the manifest does not list it" });
  if (identities(manifest.inputs) !== identities(rebuilt.provenance.inputs))
    differences.push({ kind: "output", name: MANIFEST_FILE, problem: "lists other inputs than the rebuild used" });
  return differences;
}

function csvRows(content: Uint8Array | string): unknown[] {
  return Papa.parse(Buffer.from(content).toString(), { header: true, delimiter: ",", skipEmptyLines: true }).data;
}

function identities(inputs: InputIdentity[]): string {
  return JSON.stringify(inputs.map((input) => [input.role, input.name, input.sha256, input.size_bytes]));
}

/**
 * Checks the headline's numbers even where its wording has changed, since it is the sentence that gets quoted. Each
 * must stand in the rebuilt sentence, or be one of the rebuilt effects' figures, rounded.
 */
function headlineDifferences(reported: ReportJson | null, rebuilt: ReportJson): Difference[] {
  const numbersIn = (text: unknown): string[] =>
    String(text)
      .replace(/(?<=\d),(?=\d{3})/g, "")
      .match(/(?:(?<![\w.])-)?\d+(?:\.\d+)?/g) ?? [];
  const { headline, effects } = rebuilt.inference;
  const known = numbersIn(JSON.stringify([headline, effects], null, 1)).map(Number);
  const isKnown = (digits: string): boolean => {
    const halfStep = 0.5 * 10 ** -(digits.split(".")[1]?.length ?? 0);
    return known.some((figure) => Math.abs(figure - Number(digits)) <= halfStep * (1 + 1e-9));
  };
  const unknown = numbersIn(reported?.inference?.headline?.text).filter((digits) => !isKnown(digits));
  if (unknown.length === 0) return [];
  const problem = `gives ${unknown.join(", ")} in the report, and reads "${headline.text}" when rebuilt`;
  return [{ kind: "figure", name: "inference.headline.text", problem }];
}
