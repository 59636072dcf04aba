/** Small synthetic campaigns drawn on a flat map, in metres east and north. The line runs north along x = 0. */
import { batchFromRows } from "../../../src/domain/table.js";
import { seededRandom } from "../../../src/domain/random.js";
import { SAMPLES } from "../../../src/domain/sample.js";
import { metresPerDegree, wrapDegrees } from "../../../src/geo/ellipsoid.js";
import { contextOf, infer } from "../../bench/calibration/campaign.js";
import { lineThrough } from "../../bench/calibration/random-lines.js";

const STEP_M = 10;
const ORIGIN = [10.27, 36.77];

export const ROAD_GAP_M = 1200;

export function lonLat(x, y, [lon0, lat0] = ORIGIN) {
  const lat = lat0 + y / metresPerDegree(lat0).north;
  return [wrapDegrees(lon0 + x / metresPerDegree(lat).east), lat];
}

export function northLine(id = "L", { x = 0, fromY = -1000, toY = 50_000, voltageKv = 150, origin = ORIGIN } = {}) {
  const spans = Math.ceil(Math.abs(toY - fromY) / 400);
  const towers = Array.from({ length: spans + 1 }, (_, tower) =>
    lonLat(x, fromY + ((toY - fromY) * tower) / spans, origin),
  );
  return lineThrough(id, towers, voltageKv);
}

/** Roads that cross the line squarely. No sample falls on a round distance, where the edges lie. */
export function roads(count, { gapM = ROAD_GAP_M, fromX = -455, toX = 455 } = {}) {
  return Array.from({ length: count }, (_, road) => [
    [fromX, road * gapM],
    [toX, road * gapM],
  ]);
}

/** A log that drives each leg in turn. `measure(x, y, leg)` gives a sample's columns. */
export function drive(legs, measure, origin = ORIGIN) {
  const rows = [];
  legs.forEach(([[x1, y1], [x2, y2]], leg) => {
    const steps = Math.round(Math.hypot(x2 - x1, y2 - y1) / STEP_M);
    for (let step = 0; step <= steps; step++) {
      const [x, y] = [x1 + ((x2 - x1) * step) / steps, y1 + ((y2 - y1) * step) / steps];
      const [lon, lat] = lonLat(x, y, origin);
      rows.push({
        time: 1000 * rows.length + 60_000 * leg,
        lon,
        lat,
        tech: "GSM",
        position_error_m: 5,
        ...measure(x, y, leg),
      });
    }
  });
  const names = new Set(rows.flatMap(Object.keys));
  const columns = SAMPLES.columns.filter(({ name }) => names.has(name));
  return { name: "scene", batches: [batchFromRows(columns, rows)] };
}

export const inZone = (x, amount) => (Math.abs(x) < 50 ? amount : 0);

export function study(logs, { lines = [northLine()], sectors = [], settings = {}, fieldCouplingIsSet = false } = {}) {
  return infer(logs, contextOf(lines, sectors, { bin_m: 5, ...settings }), undefined, fieldCouplingIsSet);
}

export function effectOn(inference, metric = "rxlev_dbm") {
  return inference.effects.find((effect) => effect.metric === metric);
}

/** Shadowing along a road of `lengthM`: a correlated series of the given scatter, as a function of x. */
export function shadowing(seed, scatterDb, lengthM = 20_000) {
  const random = seededRandom(seed);
  const kept = Math.exp(-STEP_M / 80);
  const values = [scatterDb * random.normal()];
  while (values.length * STEP_M <= lengthM) {
    values.push(kept * values.at(-1) + scatterDb * Math.sqrt(1 - kept * kept) * random.normal());
  }
  return (x) => values[Math.floor((x + lengthM / 2) / STEP_M)];
}

export function sectorAt(cell, x, y, azimuthDeg = null) {
  const [lon, lat] = lonLat(x, y);
  return { id: cell, site: cell, cell, areaCode: null, tech: null, lon, lat, azimuthDeg, heightM: null };
}
