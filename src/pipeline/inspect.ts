import { resolve } from "node:path";
import { InputError, StrayFileError } from "../domain/errors.js";
import type { LogFacts, Reject } from "../domain/log.js";
import type { LinesLeftOut } from "../domain/power-line.js";
import type { InputRole } from "../domain/provenance.js";
import { discover } from "../ingest/files/discover.js";
import { openSource } from "../ingest/files/open.js";
import type { FileOutcomes } from "../ingest/files/read-each.js";
import { readTrack } from "../ingest/gps/read-track.js";
import { readLines, withSidecars } from "../ingest/lines/read-lines.js";
import { readRoads } from "../ingest/lines/read-roads.js";
import { hasParts, isPartOf } from "../ingest/lines/sidecars.js";
import { readLog } from "../ingest/logs/read-log.js";
import { mappingText } from "../ingest/logs/tabular/mapping-text.js";
import { optionsFor, ownOptionsFor } from "../ingest/settings.js";
import { readSites } from "../ingest/sites/read-sites.js";
import type { InputFile } from "../ingest/source.js";
import { isStore } from "../store/open-store.js";
import { isReportFolder } from "../store/publish.js";
import { uniqueNames } from "./inputs/names.js";
import { type Area, areaOf, type MetricCount, metricCounts } from "./inspection/figures.js";
import { roleTeller } from "./inspection/roles.js";
import { planRun } from "./settings/plan.js";
import type { ResultSettings } from "./settings/schema.js";
import { withSideFiles } from "./side-files.js";

export interface InspectOptions {
  /** The role in which to read the file. If left out, the pipeline file decides, or else the file's content. */
  as?: InputRole;
  /** A pipeline file whose settings apply, and whose lists say what each file is. */
  pipeline?: string;
  timezone?: string;
  date?: string;
  method_version?: number;
}

type FileContents =
  | (LogFacts & { role: "log" | "gps"; area: Area; metrics: MetricCount[]; rejects: Reject[] })
  | {
      role: "lines";
      format: string;
      area: Area;
      lines: number;
      towers: number;
      voltages_kv: (number | null)[];
      left_out: LinesLeftOut;
      warnings: string[];
    }
  | { role: "roads"; area: Area; roads: number; warnings: string[] }
  | { role: "sites"; area: Area; sites: number; sectors: number; warnings: string[] };

/**
 * A `stray` is a file of another kind that a run would pass over. `mapping` is a section of a pipeline file that names
 * a table's columns.
 */
export type Inspection = { name: string; mapping?: string } & (
  FileContents | { role: null; stray: boolean; error: string }
);

/**
 * Reads files as a run would, and says what it found. A folder, glob or archive gives one entry for each file; a log's
 * side files are read with it, and have none.
 */
export async function inspect(
  paths: string | string[],
  { as, pipeline, ...overrides }: InspectOptions = {},
): Promise<Inspection[]> {
  const plan = await planRun(pipeline, overrides, Date.now());
  const { settings } = plan;
  const patterns = [paths].flat().map((path) => resolve(path));
  const { files, refused } = await discover(patterns, (folder) => isReportFolder(folder) || isStore(folder));
  const inspections: Inspection[] = refused.map(({ file, error }) => failure(file, error));
  const roleOf = as ? async () => ({ role: as, isGuess: false }) : await roleTeller(plan);
  const named = uniqueNames(files).map((name, at) => ({ name, file: files[at] }));
  const groups =
    (as ?? "log") === "log" ? await withSideFiles(named, settings) : named.map((input) => ({ input, sides: [] }));
  const mains = files.filter(hasParts);
  for (const { input, sides } of groups) {
    const { file } = input;
    if (!file.named && mains.some((main) => isPartOf(main, file))) continue;
    const sideFiles = sides.map((side) => side.file);
    const attempt = (role: InputRole): Promise<Inspection> =>
      inspectAs(role, file, role === "log" ? sideFiles : files, settings).then(
        (found) => ({ name: file.name, ...found }),
        (error) => failure(file, error),
      );
    const { role, isGuess } = await roleOf(file);
    const options = optionsFor(file.name, settings.ingest, settings);
    // A log whose radio columns have unknown headings looks like a track, or like a table of sites.
    const mayBeLog = role === "log" || (isGuess && (role === "gps" || role === "sites"));
    const asLog = mayBeLog ? await attempt("log") : undefined;
    const inspection = asLog && (role === "log" || asLog.role === "log") ? asLog : await attempt(role);
    const isTable = asLog && (asLog.role !== "log" || !asLog.format.startsWith("Nemo"));
    const mapping = isTable ? await mappingText(openSource(file), options) : undefined;
    if (mapping && inspection.role !== null && asLog?.role === null) {
      inspection.warnings.push(`As a log it would be refused: ${asLog.error}`);
    }
    inspections.push(mapping ? { ...inspection, mapping } : inspection);
  }
  return inspections;
}

function failure({ name, named }: InputFile, error: unknown): Inspection {
  if (!(error instanceof InputError)) throw error;
  return { name, role: null, stray: error instanceof StrayFileError && !named, error: error.message };
}

/** `others` are a log's side files, or else the files among which the parts of a shapefile or the like may be. */
async function inspectAs(
  role: InputRole,
  file: InputFile,
  others: InputFile[],
  settings: ResultSettings,
): Promise<FileContents> {
  if (role === "lines" || role === "roads") {
    const parts = others.filter((other) => isPartOf(file, other));
    const whole = await withSidecars([file, ...parts]);
    if (role === "roads") {
      const { roads, warnings } = orThrow(await readRoads(whole, settings.network), file);
      return { role, area: areaOf(roads), roads: roads.length, warnings };
    }
    const read = orThrow(await readLines(whole, settings.network), file);
    const { lines, leftOut, warnings } = read;
    return {
      role,
      format: read.formats.find((entry) => entry.file === file)!.format,
      area: areaOf(lines),
      lines: lines.length,
      towers: lines.reduce((sum, line) => sum + line.lon.length, 0),
      voltages_kv: [...new Set(lines.map((line) => line.voltageKv))].sort((a, b) => (b ?? 0) - (a ?? 0)),
      left_out: leftOut,
      warnings,
    };
  }
  if (role === "sites") {
    const { sectors, warnings } = orThrow(
      await readSites([file], (name) => ownOptionsFor(name, settings.ingest)),
      file,
    );
    const area = areaOf(sectors.map(({ lon, lat }) => ({ lon: [lon], lat: [lat] })));
    return { role, area, sites: new Set(sectors.map(({ site }) => site)).size, sectors: sectors.length, warnings };
  }
  const read = role === "gps" ? readTrack : readLog;
  const { facts, fixes, batches, rejects } = await read(
    openSource(file),
    optionsFor(file.name, settings.ingest, settings),
    role === "log" ? others.map(openSource) : [],
  );
  return { role, ...facts, area: areaOf([fixes]), metrics: metricCounts(batches), rejects };
}

function orThrow<Read extends FileOutcomes>(read: Read, file: InputFile): Read {
  const fault = [...read.refused, ...read.strays].find((outcome) => outcome.file === file);
  if (fault) throw fault.error;
  return read;
}
