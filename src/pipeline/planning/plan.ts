import { randomUUID } from "node:crypto";
import { mkdirSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import { codeOf, InputError } from "../../domain/errors.js";
import type { Road } from "../../domain/road.js";
import type { Network } from "../../geo/network.js";
import { discover } from "../../ingest/files/discover.js";
import { withSidecars } from "../../ingest/lines/read-lines.js";
import { readRoads } from "../../ingest/lines/read-roads.js";
import { lineSettings } from "../../ingest/lines/settings.js";
import { checkSettings } from "../../ingest/settings-file.js";
import { readReportJson } from "../../report/compare/read-report.js";
import type { ReportJson } from "../../report/report-json.js";
import { realPath, resolveStored, unlessMissing } from "../../store/files.js";
import { MANIFEST_FILE, readManifest } from "../../store/manifest.js";
import { openReport } from "../../store/sql/open-report.js";
import type { DrivePlan } from "./drive-plan.js";
import { writerFor } from "./formats.js";
import { DetectionForecast } from "./detection-forecast.js";
import { distanceToRoute, pointsAlongLines, roadCrossings, SpacedPoints } from "./places.js";
import { findingTasks, newPlaceTask, referenceTask } from "./stops.js";
import { type DrivenArea, readDrivenArea } from "./driven-area.js";

/** Unless told, a plan lists as many unmeasured places as the target needs, within these bounds. */
const [FEWEST_PLACES, MOST_PLACES] = [30, 200];
const MAX_REFERENCES = 50;
/** Roads are read this far around the lines: about a kilometre. */
const MARGIN_DEG = 0.01;

export interface PlanOptions {
  /** Files, folders or globs of roads, in any format of lines. With them, places are where a road crosses a line. */
  roads?: string | string[];
  /** The coordinate system of files of roads that state none. */
  crs?: string;
  /** The most unmeasured places to list. Default: as many as the target needs, from 30 to 200. */
  places?: number;
  /** A `.gpx`, `.kml` or `.geojson` file to write the plan to. */
  output?: string;
}

/** Where to drive next, so that the report in `dir` can say more. */
export async function plan(dir: string, options: PlanOptions = {}): Promise<DrivePlan> {
  const { output, places } = options;
  if (places !== undefined && !(Number.isInteger(places) && places > 0)) {
    throw new InputError("is no count of places", {
      key: "places",
      value: places,
      remedy: "Give a whole number above 0.",
    });
  }
  const write = output === undefined ? undefined : writerFor(output);
  const json = await readReportJson(dir);
  if (output !== undefined) await checkOutput(output, dir);

  const report = await openReport(dir);
  const driven = await readDrivenArea(report, json.inference.design).finally(() => report.close());
  if (driven.network.spanCount === 0) {
    throw new InputError("has no overhead line to plan for", {
      file: dir,
      remedy: "Run the report again with --lines.",
    });
  }
  const patterns = [options.roads ?? []].flat();
  const read = patterns.length > 0 ? await loadRoads(patterns, options.crs, driven.network) : undefined;
  const drivePlan = planDrive(json, driven, read?.roads, places);
  drivePlan.warnings.unshift(...(read?.warnings ?? []));
  if (write) replaceFile(output!, write(drivePlan));
  return drivePlan;
}

function planDrive(
  json: ReportJson,
  driven: DrivenArea,
  roads: Road[] | undefined,
  places: number | undefined,
): DrivePlan {
  const { design } = json.inference;
  const forecast = new DetectionForecast(json.inference);
  const distanceOf = distanceToRoute(driven.route);
  const candidates = roads
    ? roadCrossings(driven.network, roads, distanceOf)
    : pointsAlongLines(driven.network, distanceOf);
  candidates.sort((a, b) => (a.distance_m ?? 0) - (b.distance_m ?? 0));

  // A place adds to the evidence only if it lies at least a stretch's length from every other.
  const spaced = new SpacedPoints(design.stretch_m);
  for (const piece of driven.zone) if (piece.has_reference) spaced.add(piece);
  const references = spaced.take(driven.zone, MAX_REFERENCES);
  for (const piece of driven.zone) if (!piece.has_reference) spaced.add(piece);
  const wanted = (forecast.placesNeeded ?? 0) - references.length;
  const unmeasured = spaced.take(candidates, places ?? Math.min(Math.max(wanted, FEWEST_PLACES), MOST_PLACES));

  const newPlaces = unmeasured.length + references.length;
  const tasks = [
    ...unmeasured.map((candidate) => newPlaceTask(candidate, roads !== undefined, design)),
    ...references.map((candidate) => referenceTask(candidate, design)),
    ...findingTasks(json.description.findings),
  ];
  const apart = `${design.stretch_m} m or more from the zone that was driven`;
  const noPlace = !roads
    ? `No point of the lines lies ${apart}.`
    : candidates.length === 0
      ? "None of the roads crosses a line. Check that they cover the lines' area."
      : `No road crosses a line ${apart}.`;
  return {
    stops: tasks.map((task, index) => ({
      number: index + 1,
      ...task,
      detectable_db: index < newPlaces ? forecast.detectableDb(index + 1) : null,
    })),
    subject: forecast.subject,
    detectable_now_db: forecast.detectableDb(0),
    detectable_after_db: forecast.detectableDb(newPlaces),
    target_loss_db: design.target_loss_db,
    places_needed: forecast.placesNeeded,
    text: forecast.describe(newPlaces),
    synthetic: json.synthetic,
    warnings: unmeasured.length === 0 ? [noPlace] : [],
  };
}

/** Reads the roads. A file that cannot be read stops the plan, which would otherwise silently miss its crossings. */
async function loadRoads(
  patterns: string[],
  crs: string | undefined,
  { vertices: { lon, lat } }: Network,
): Promise<{ roads: Road[]; warnings: string[] }> {
  const settings = checkSettings({ crs }, lineSettings);
  const found = await discover(patterns);
  const least = (values: Float64Array): number => values.reduce((a, b) => Math.min(a, b)) - MARGIN_DEG;
  const most = (values: Float64Array): number => values.reduce((a, b) => Math.max(a, b)) + MARGIN_DEG;
  const bounds = { west: least(lon), south: least(lat), east: most(lon), north: most(lat) };
  const { roads, warnings, used, refused } = await readRoads(await withSidecars(found.files), settings, bounds);
  const [failure] = [...found.refused, ...refused];
  if (failure) throw failure.error;
  if (used.length === 0) {
    throw new InputError("holds no file of roads", { file: patterns.join(", "), remedy: "Check what --roads names." });
  }
  return { roads, warnings: roads.length > 0 ? [...found.notes, ...warnings] : found.notes };
}

async function checkOutput(output: string, dir: string): Promise<void> {
  const remedy = "Give --output another file name.";
  if (unlessMissing(() => statSync(output))?.isFile() === false) {
    throw new InputError("is not a plain file", { file: output, remedy });
  }
  const { outputs, store } = await readManifest(dir);
  const target = realPath(output);
  const isOwn = [MANIFEST_FILE, ...outputs.map(({ path }) => path)].some((path) => resolveStored(dir, path) === target);
  if (isOwn || target.startsWith(resolveStored(dir, store) + sep)) {
    throw new InputError("is part of the report", { file: output, remedy });
  }
}

/** Writes a file atomically. */
function replaceFile(output: string, text: string): void {
  const target = realPath(output);
  const part = join(dirname(target), `.driveline-${randomUUID()}.part`);
  try {
    mkdirSync(dirname(target), { recursive: true });
  } catch (error) {
    if (codeOf(error) !== "EEXIST" && codeOf(error) !== "ENOTDIR") throw error;
    throw new InputError("lies under a file", { file: output, remedy: "Give --output a path in a folder." });
  }
  try {
    writeFileSync(part, text);
    renameSync(part, target);
  } finally {
    rmSync(part, { force: true });
  }
}
