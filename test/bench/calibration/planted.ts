import type { RoadTable } from "../../../src/analysis/road/table.js";
import { METRICS } from "../../../src/domain/metrics.js";
import { joinLines } from "../../../src/geo/join.js";
import { roadOf } from "../../support/road.js";
import { contextOf, inferRoads } from "./campaign.js";

const LEVELS = METRICS.filter(({ kind }) => kind === "level").map(({ name }) => name);

/** Bins logs once, with no lines, so that a trial has only to join the bins. */
export function binOnce(logs): RoadTable[] {
  const { settings } = contextOf([]);
  return logs.map(({ name, batches }) => roadOf({ name, batches }, settings));
}

/** Lays lines over binned logs. The function returned analyses them with `lossDb` taken off the level out to `reachM`. */
export function layLines(logs: RoadTable[], lines, settings = {}) {
  const context = contextOf(lines, [], settings);
  const joined = logs.map((road) => joinBins(road, context));
  return (lossDb = 0, reachM = context.settings.zone_m) =>
    inferRoads(lossDb === 0 ? joined : joined.map((road) => plantLoss(road, lossDb, reachM)), context);
}

function joinBins(bins: RoadTable, { network, searchRadiusM }): RoadTable {
  const copy = { ...bins, numbers: { ...bins.numbers }, texts: { ...bins.texts } };
  joinLines(copy, network, searchRadiusM);
  return copy;
}

function plantLoss(bins: RoadTable, lossDb: number, reachM: number): RoadTable {
  const numbers = { ...bins.numbers };
  for (const name of LEVELS.filter((name) => numbers[name])) {
    numbers[name] = numbers[name]!.map((dbm, bin) => (numbers.distance_m![bin] < reachM ? dbm - lossDb : dbm));
  }
  return { ...bins, numbers };
}
