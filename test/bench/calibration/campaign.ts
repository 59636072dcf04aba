import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { gunzipSync } from "node:zlib";
import { evidence } from "../../../src/analysis/inference/evidence.js";
import { infer as inferFrom } from "../../../src/analysis/inference/infer.js";
import { analysisSettings } from "../../../src/analysis/settings.js";
import { LATEST_METHOD_VERSION } from "../../../src/domain/old-rule.js";
import { compareText } from "../../../src/domain/order.js";
import { DEFAULT_SEARCH_RADIUS_M, joinLines } from "../../../src/geo/join.js";
import { Locator } from "../../../src/geo/locate.js";
import { Network } from "../../../src/geo/network.js";
import { Sites } from "../../../src/geo/sites.js";
import { readLines } from "../../../src/ingest/lines/read-lines.js";
import { lineSettings } from "../../../src/ingest/lines/settings.js";
import { readLog } from "../../../src/ingest/logs/read-log.js";
import { readSites } from "../../../src/ingest/sites/read-sites.js";
import { sourceOf } from "../../../src/ingest/source.js";
import { mergeRoads, roadOf } from "../../support/road.js";

export function filesIn(folder) {
  return readdirSync(folder)
    .sort(compareText)
    .map((name) => join(folder, name));
}

/** Reads and locates logs once, so that many sets of lines can be laid over them. */
export async function loadLogs(paths, options = {}) {
  const logs = [];
  for (const path of paths) {
    const bytes = readFileSync(path);
    logs.push(await loadLog(basename(path, ".gz"), path.endsWith(".gz") ? gunzipSync(bytes) : bytes, options));
  }
  return logs;
}

export async function loadLog(name, content, options = {}) {
  const parsed = await readLog(sourceOf(name, content), options);
  const locator = new Locator(parsed.fixes);
  for (const batch of parsed.batches) locator.locate(batch);
  return { name, ...parsed };
}

const inputFile = (path) => ({ path, entry: [], name: basename(path), named: true });

export async function loadLines(paths) {
  return (await readLines(paths.map(inputFile), lineSettings.parse({}))).lines;
}

export async function loadSectors(paths) {
  return (await readSites(paths.map(inputFile))).sectors;
}

export function contextOf(lines, sectors = [], settings = {}) {
  return {
    network: Network.of(lines),
    sites: new Sites(sectors),
    settings: analysisSettings.parse(settings),
    methodVersion: LATEST_METHOD_VERSION,
    searchRadiusM: DEFAULT_SEARCH_RADIUS_M,
  };
}

/** One log's table of road. `alter` may change each batch once it is joined; the log itself stays as it was. */
export function binLog(log, context, alter) {
  const batches = log.batches.map(({ length, numbers, texts }) => {
    const batch = { length, numbers: { ...numbers }, texts: { ...texts } };
    const placement = joinLines(batch, context.network, context.searchRadiusM);
    const serving = context.sites.join(batch);
    alter?.(batch, placement, serving);
    return batch;
  });
  return roadOf({ name: log.name, batches }, context.settings);
}

export function inferRoads(roads, context, fieldCouplingIsSet = false) {
  return inferFrom(mergeRoads([evidence], roads, context).stateOf(evidence), context, { fieldCouplingIsSet });
}

export function infer(logs, context, alter, fieldCouplingIsSet = false) {
  return inferRoads(
    logs.map((log) => binLog(log, context, alter)),
    context,
    fieldCouplingIsSet,
  );
}
