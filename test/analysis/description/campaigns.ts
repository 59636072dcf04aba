import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { evidence } from "../../../src/analysis/inference/evidence.js";
import { analysisSettings } from "../../../src/analysis/settings.js";
import { LATEST_METHOD_VERSION } from "../../../src/domain/old-rule.js";
import { SAMPLES } from "../../../src/domain/sample.js";
import { batchFromRows } from "../../../src/domain/table.js";
import { metresPerDegree, wrapDegrees } from "../../../src/geo/ellipsoid.js";
import { joinLines } from "../../../src/geo/join.js";
import { Locator } from "../../../src/geo/locate.js";
import { NearestFinder } from "../../../src/geo/nearest.js";
import { Network } from "../../../src/geo/network.js";
import { Sites } from "../../../src/geo/sites.js";
import { readLines } from "../../../src/ingest/lines/read-lines.js";
import { lineSettings } from "../../../src/ingest/lines/settings.js";
import { readLog } from "../../../src/ingest/logs/read-log.js";
import { readSites } from "../../../src/ingest/sites/read-sites.js";
import { sourceOf } from "../../../src/ingest/source.js";
import { TALLIES } from "../../../src/report/parts.js";
import { mergeRoads, roadOf } from "../../support/road.js";
import { simulateCampaign } from "../../support/simulator/campaign.js";

export const START_MS = Date.UTC(2024, 0, 1);

/** Gives `lon` and `lat` of a point so many metres east and north of an origin. */
export const plane = (lon0, lat0) => (eastM, northM) => {
  const lat = lat0 + northM / metresPerDegree(lat0).north;
  return { lon: wrapDegrees(lon0 + eastM / metresPerDegree(lat).east), lat };
};

/** On the equator, so that a line along `northM = 0` is a geodesic. */
export const at = plane(10, 0);

/** A line through points given in metres, each a tower. */
export function lineThrough(id, points, place = at) {
  const towers = points.map(([eastM, northM]) => place(eastM, northM));
  return { id, name: `Line ${id}`, lon: towers.map(({ lon }) => lon), lat: towers.map(({ lat }) => lat) };
}

/** Eastwards from the origin, with a tower every 400 m. */
export const straightLine = (towers, place = at) =>
  lineThrough(
    "L",
    Array.from({ length: towers }, (_, index) => [400 * index, 0]),
    place,
  );

export function contextOf({ lines = [], sectors = [], settings = {} } = {}) {
  return {
    network: Network.of(lines),
    sites: new Sites(sectors),
    settings: analysisSettings.parse(settings),
    methodVersion: LATEST_METHOD_VERSION,
    searchRadiusM: 1000,
  };
}

/** GSM rows, one a second, `stepM` apart and half a step in from each end. `values` gets each row's east and north. */
export function drive([east0, north0], [east1, north1], values = () => ({}), { stepM = 10.001, place = at } = {}) {
  const lengthM = Math.hypot(east1 - east0, north1 - north0);
  return Array.from({ length: Math.round(lengthM / stepM) }, (_, index) => {
    const share = ((index + 0.5) * stepM) / lengthM;
    const [eastM, northM] = [east0 + share * (east1 - east0), north0 + share * (north1 - north0)];
    return { ...place(eastM, northM), tech: "GSM", ...values(eastM, northM) };
  });
}

/** Rows get their line numbers, and a time where they have none, from their order. */
export function batchOf(rows, firstRow = 0) {
  const stamped = rows.map((row, index) => ({
    source_line: firstRow + index + 1,
    time: START_MS + 1000 * (firstRow + index),
    ...row,
  }));
  const used = new Set(stamped.flatMap(Object.keys));
  return batchFromRows(
    SAMPLES.columns.filter(({ name }) => used.has(name)),
    stamped,
  );
}

export const DESCRIBING = TALLIES.filter((tally) => tally !== evidence);

/** Joins a log of `{ name, batches, events }` to the lines, and makes its table of road. */
export function joinedRoad({ name, batches, events = [] }, context) {
  for (const batch of batches) joinLines(batch, context.network, context.searchRadiusM);
  return roadOf({ name, batches, events: placed(events, context) }, context.settings);
}

/** Takes logs through the join, the tallies, the store's packing and the merge. */
export function describeLogs(context, logs) {
  return mergeRoads(
    DESCRIBING,
    logs.map((log) => joinedRoad(log, context)),
    context,
  ).describe();
}

/** Each list of rows is a log of one batch. */
export function describeRows(context, ...logs) {
  return describeLogs(
    context,
    logs.map((rows, index) => ({ name: `log-${index + 1}`, batches: [batchOf(rows)] })),
  );
}

function placed(events, { network, searchRadiusM }) {
  const finder = new NearestFinder(network, searchRadiusM);
  return events.map(({ lon = null, lat = null, ...event }, index) => {
    if (lon !== null) finder.find(lon, lat);
    return {
      source_line: index + 1,
      time: START_MS + 1000 * index,
      ...event,
      lon,
      lat,
      distance_m: lon === null || finder.span < 0 ? null : finder.distanceM,
    };
  });
}

/** Reads the files of a simulated campaign with the product's own readers. */
export async function readCampaign(files) {
  // Not `scratch`, which works only under the test runner.
  const folder = mkdtempSync(join(tmpdir(), "driveline-test-"));
  const input = (name) => {
    writeFileSync(join(folder, name), files[name]);
    return [{ path: join(folder, name), entry: [], name, named: true }];
  };
  const lines = await readLines(input("lines.geojson"), lineSettings.parse({}));
  const sites = await readSites(input("sites.csv"));
  rmSync(folder, { recursive: true });
  const logs = [];
  for (const name of Object.keys(files).filter((path) => path.startsWith("logs/"))) {
    const { batches, fixes, events, facts } = await readLog(sourceOf(name, files[name]));
    const locator = new Locator(fixes);
    for (const batch of batches) locator.locate(batch);
    const located = events.map((event) => {
      const { lon, lat } = locator.find(event.time) ?? {};
      return { ...event, lon, lat };
    });
    logs.push({ name, batches, events: located, facts });
  }
  return { context: contextOf({ lines: lines.lines, sectors: sites.sectors }), logs, lines, sites };
}

/** Simulates a campaign, and gives its description with its `truth`. */
export async function describeCampaign(options) {
  const { files, truth } = simulateCampaign(options);
  const { context, logs } = await readCampaign(files);
  return { truth, ...describeLogs(context, logs) };
}
