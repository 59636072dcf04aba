import { TECHS } from "../../domain/metrics.js";
import { round } from "../../domain/round.js";
import { distanceM, wrapDegrees } from "../../geo/ellipsoid.js";
import { NearestFinder } from "../../geo/nearest.js";
import type { AnalysisContext } from "../context.js";
import { isoTime, kilometres } from "../description/figure.js";
import { tally } from "../tally.js";
import { type PassCounts, poorRoads, type PoorTile } from "./poor-tiles.js";
import { RADIO_VALUES, radioMeans, type RadioValue } from "./rated-bins.js";
import type { Service, WeakSpot } from "./result.js";
import { countTiles, newTileSums, type TileSums } from "./tile-sums.js";

export const MIN_SPOT_M = 100;
const MAX_WEAK_SPOTS = 1000;
/** Between the tile nearest to a line and each neighbour, the road is searched in this many steps. */
const FINE_STEPS = 20;

/** Measures a road along its tiles' positions, plus half a step at each end. */
function lengthOf(road: PoorTile[]): number {
  let metres = 0;
  for (let at = 1; at < road.length; at++)
    metres += distanceM(road[at - 1].lon, road[at - 1].lat, road[at].lon, road[at].lat);
  return (metres * road.length) / (road.length - 1);
}

function median(values: number[]): number {
  return values.sort((a, b) => a - b)[values.length >> 1];
}

function agreement(road: PoorTile[]): Pick<WeakSpot, "kind" | "passes" | "affected_passes"> {
  const total = (name: keyof PassCounts): number => road.reduce((sum, tile) => sum + tile[name], 0);
  const usual = (name: keyof PassCounts): number => median(road.map((tile) => tile[name]));
  const [isWeak, isBad] = [2 * total("weak") > total("passes"), 2 * total("bad") > total("withQuality")];
  const kind = isWeak === isBad ? "both" : isWeak ? "weak_level" : "bad_quality";
  return 2 * total("faulty") > total("passes")
    ? { kind, passes: usual("passes"), affected_passes: usual("faulty") }
    : { kind, passes: usual("withQuality"), affected_passes: usual("bad") };
}

function nearestLine(
  road: PoorTile[],
  { network }: AnalysisContext,
  finder: NearestFinder,
): Pick<WeakSpot, "line_id" | "distance_m"> {
  const nearest = { distanceM: Infinity, span: -1, at: -1 };
  const tryAt = (lon: number, lat: number, at: number): void => {
    finder.find(lon, lat);
    if (finder.distanceM < nearest.distanceM)
      Object.assign(nearest, { distanceM: finder.distanceM, span: finder.span, at });
  };
  if (network.lines.length > 0) road.forEach(({ lon, lat }, at) => tryAt(lon, lat, at));
  if (nearest.span < 0) return { line_id: null, distance_m: null };
  const { lon, lat } = road[nearest.at];
  for (const other of [road[nearest.at - 1], road[nearest.at + 1]].filter(Boolean)) {
    for (let step = 1; step < FINE_STEPS; step++) {
      const share = step / FINE_STEPS;
      tryAt(wrapDegrees(lon + share * wrapDegrees(other.lon - lon)), lat + share * (other.lat - lat), -1);
    }
  }
  return { line_id: network.lines[network.lineOf[nearest.span]].id, distance_m: round(nearest.distanceM, 0) };
}

/** Unbroken lengths of road on which most passes found a fault. */
export const weakSpots = tally<TileSums>({
  start: newTileSums,
  count: countTiles,
  describe: (tiles, context) => ({ service: findWeakSpots(tiles, context) }),
});

function findWeakSpots(tiles: TileSums, context: AnalysisContext): Pick<Service, "weak_spots" | "weak_spot_totals"> {
  const { driven, faults } = tiles;
  const passes = faults.column("passes");
  const means = Object.fromEntries(RADIO_VALUES.map((name) => [name, faults.means(name)]));
  const finder = new NearestFinder(context.network, context.searchRadiusM);

  const meanOver = (rows: number[], name: RadioValue): number => {
    const measured = rows.filter((row) => !Number.isNaN(means[name][row]));
    const weight = measured.reduce((sum, row) => sum + passes[row], 0);
    return measured.reduce((sum, row) => sum + passes[row] * means[name][row], 0) / weight;
  };
  const mainCell = (rows: number[]): string | null => {
    const passesByCell = new Map<string, number>();
    for (const row of rows) {
      const { cell } = faults.keyOf(row);
      if (cell !== null) passesByCell.set(cell, (passesByCell.get(cell) ?? 0) + passes[row]);
    }
    return [...passesByCell].sort((a, b) => b[1] - a[1])[0]?.[0] ?? null;
  };

  const found = poorRoads(tiles)
    .map((road) => ({ road, lengthM: round(lengthOf(road), 0) }))
    .filter(({ lengthM }) => lengthM >= MIN_SPOT_M)
    .sort((a, b) => b.lengthM - a.lengthM);
  const spots = found.slice(0, MAX_WEAK_SPOTS).map(({ road, lengthM }, index): WeakSpot => {
    const [start, middle, end] = [road[0], road[road.length >> 1], road.at(-1)!];
    const { operator, tech } = driven.keyOf(middle.row);
    const rows = road.flatMap(({ faultRows }) => faultRows);
    const latest = middle.faultRows
      .map((row) => faults.peak("latest", row))
      .reduce((a, b) => (b.value > a.value ? b : a));
    return {
      ...{ rank: index + 1, operator, tech: TECHS[tech], length_m: lengthM },
      ...agreement(road),
      cell: mainCell(rows),
      ...radioMeans(TECHS[tech], (name) => meanOver(rows, name)),
      ...{ lon: round(middle.lon, 5), lat: round(middle.lat, 5) },
      ...{ start_lon: round(start.lon, 5), start_lat: round(start.lat, 5) },
      ...{ end_lon: round(end.lon, 5), end_lat: round(end.lat, 5) },
      ...nearestLine(road, context, finder),
      ...{ log: latest.label!, time: isoTime(latest.value) },
    };
  });
  const km = kilometres(found.reduce((sum, { lengthM }) => sum + lengthM, 0));
  return { weak_spots: spots, weak_spot_totals: { count: found.length, km } };
}
