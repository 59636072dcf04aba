import { mkdtempSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { InputError } from "../../domain/errors.js";
import { programBuild, VERSION } from "../../domain/package.js";
import type { ReportJson } from "../../report/report-json.js";
import { realDisk } from "../../store/disk.js";
import { readIfThere, resolveStored, unlessMissing, usersNamesIn } from "../../store/files.js";
import { type Manifest, MANIFEST_FILE, type ManifestView, readManifest } from "../../store/manifest.js";
import { withStore } from "../../store/open-store.js";
import { publishReport } from "../../store/publish.js";
import { assembleReport } from "../assemble/assemble.js";
import { reportFolderOf } from "../assemble/report-folder.js";
import type { Listener } from "../events.js";
import { localRunner } from "../runners/local.js";
import { checkRunSettings } from "../settings/check.js";
import { type ResultSettings, resultSettings } from "../settings/schema.js";
import { Stopwatch } from "../stopwatch.js";
import type { RunServices } from "../services.js";
import { withCorrections } from "./corrections.js";
import { type Difference, parseJson } from "./difference.js";
import { findRecordedInputs } from "./inputs.js";
import { checkFiles, rebuiltDifferences } from "./outputs.js";

export interface VerifyOptions {
  /** Folders or archives in which to look, by hash, for inputs that have moved. */
  inputs?: string[];
  /** A new folder to leave the rebuilt report in. */
  keep?: string;
  jobs?: number;
  /** Called before the rebuild, which may take long. */
  onStart?: (builds: Builds) => void;
  onEvent?: Listener;
}

export interface Builds {
  made_by_version: string;
  /** Null for a report of 0.1.0. */
  made_by_build: string | null;
  rebuilt_by_version: string;
  rebuilt_by_build: string;
  /** Only the build that made a report can give its bytes again. Any other build compares figures. */
  compared: "bytes" | "figures";
}

export interface Verification extends Builds {
  /** The report was rebuilt, and nothing differs. */
  ok: boolean;
  /** False where an input is missing or unreadable. */
  rebuilt: boolean;
  inputs: number;
  outputs: number;
  /** How many of the store's files are absent. They do not count as differences, but `query` needs them. */
  absent_view_files: number;
  /** Files that the report refused, and that have since been removed or mended. They do not count as differences. */
  refused_gone: string[];
  differences: Difference[];
}

interface StoredReport {
  dir: string;
  manifest: Manifest;
  wholeViews: ManifestView[];
  isOurBuild: boolean;
}

/** Rebuilds a report from its raw inputs in an empty store, and compares. `target` is its folder, or a bundle. */
export async function verify(target: string, options: VerifyOptions = {}): Promise<Verification> {
  const { keep } = options;
  if (keep && (unlessMissing(() => statSync(keep))?.isFile() || usersNamesIn(keep).length > 0)) {
    throw new InputError("is not a new or empty folder", { file: keep, remedy: "Give --keep another." });
  }
  const scratch = mkdtempSync(join(tmpdir(), "driveline-verify-"));
  try {
    const { dir, damaged } = unlessMissing(() => statSync(target))?.isFile()
      ? await (await import("./unbundle.js")).unbundle(target, join(scratch, "bundle"))
      : { dir: target, damaged: [] };
    const manifest = await readManifest(dir);
    const builds = buildsOf(manifest);
    options.onStart?.(builds);
    const files = checkFiles(dir, manifest);
    const report = { dir, manifest, wholeViews: files.wholeViews, isOurBuild: builds.compared === "bytes" };
    const storeDir = resolve(keep ?? scratch, "store");
    const { differences, ...rebuilding } = await withStore(storeDir, "run", realDisk, async (store) => {
      const runner = localRunner(store, options.jobs);
      const services = { store, runner, say: options.onEvent ?? (() => {}), watch: new Stopwatch() };
      return rebuild(report, options, services, scratch).finally(() => runner.close());
    });
    const all = [...damaged, ...files.altered, ...differences];
    return {
      ok: all.length === 0,
      ...rebuilding,
      inputs: manifest.inputs.length,
      outputs: manifest.outputs.length,
      absent_view_files: files.absentViewFiles,
      ...builds,
      differences: all,
    };
  } finally {
    realDisk.remove(scratch);
  }
}

function buildsOf({ program_version, program_build }: Manifest): Builds {
  return {
    made_by_version: program_version,
    made_by_build: program_build ?? null,
    rebuilt_by_version: VERSION,
    rebuilt_by_build: programBuild(),
    compared: program_build === programBuild() ? "bytes" : "figures",
  };
}

async function rebuild(
  report: StoredReport,
  { inputs: folders = [], keep }: VerifyOptions,
  services: RunServices,
  scratch: string,
): Promise<Pick<Verification, "rebuilt" | "refused_gone" | "differences">> {
  const { dir, manifest, isOurBuild } = report;
  const settings = settingsOf(report);
  const reported = readReportJson(dir);
  const search = { folders, refused: reported?.provenance.refused ?? [], retryRefused: isOurBuild };
  const { inputs, differences, refusedGone } = await findRecordedInputs(dir, manifest, search, services);
  const notRebuilt = { rebuilt: false, refused_gone: refusedGone, differences };
  if (inputs.found.length + inputs.lost.length < manifest.inputs.length) return notRebuilt;

  const assembled = await assembleReport(inputs, settings, services).catch((error) => {
    // A changed input, already named, may leave nothing to build from.
    if (error instanceof InputError && differences.length > 0) return undefined;
    throw error;
  });
  if (!assembled) return notRebuilt;
  if (keep) await publishReport(keep, reportFolderOf(assembled, settings, keep, services.store.dir).files, realDisk);
  const outcome = { rebuilt: true, refused_gone: refusedGone };
  if (isOurBuild) return { ...outcome, differences: differences.concat(rebuiltDifferences(dir, manifest, assembled)) };

  // Only another build's report needs DuckDB, which a bundle's program does not have.
  const [{ lostFigures }, { lostRows }] = await Promise.all([import("./figures.js"), import("./view-rows.js")]);
  const before = { views: report.wholeViews, settings, storeDir: resolveStored(dir, manifest.store) };
  const after = { views: assembled.views, settings, storeDir: services.store.dir };
  const lost = lostFigures(dir, manifest, assembled).concat(await lostRows(before, after, scratch));
  // Where an input has changed, that is the cause.
  if (!reported || differences.length > 0) return { ...outcome, differences: differences.concat(lost) };
  const rebuilt = parseJson<ReportJson>(assembled.files.get("report.json"))!;
  const libraries = assembled.inputs.flatMap((input) => input.libraries ?? []);
  return { ...outcome, differences: withCorrections({ reported, rebuilt, differences: lost, libraries }) };
}

/** A manifest that names no version of the methods means the first, with whatever keys it spells out. */
function settingsOf({ dir, manifest }: StoredReport): ResultSettings {
  const file = join(dir, MANIFEST_FILE);
  return checkRunSettings({ method_version: 1, ...manifest.settings }, resultSettings, ([key]) => {
    if (key !== "method_version") return { file };
    const lines = String(readIfThere(file)).split("\n");
    return { file, line: lines.findIndex((line) => line.includes(`"${key}"`)) + 1 || undefined };
  });
}

/** Reads report.json; undefined where it is missing or damaged, which the comparison reports. */
function readReportJson(dir: string): ReportJson | undefined {
  const report = parseJson<ReportJson | null>(readIfThere(join(dir, "report.json")));
  const { version, refused, logs } = report?.provenance ?? {};
  const isWhole =
    typeof version === "string" &&
    Array.isArray(refused) &&
    Array.isArray(logs) &&
    refused.every((file) => typeof file?.reason === "string") &&
    logs.every((log) => log?.records && log.columns_used && log.nulled);
  return isWhole ? report! : undefined;
}
