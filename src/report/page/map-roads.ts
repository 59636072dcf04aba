import type { Road } from "../../domain/road.js";
import type { Places } from "./map-places.js";

/** This limit keeps the page small even when a whole country's roads are given. */
const MAX_ROAD_POINTS = 50_000;
/** A point is dropped if it lies within this distance, about 10 m, of the last one kept. */
const MIN_STEP_DEG = 1e-4;
/** A road is near the route if it has a point in the same square of this side, or in one beside it. */
const NEAR_DEG = 0.005;
const MAIN_KINDS = /^(motorway|trunk|primary|secondary)/;

export interface MapRoad extends Places {
  name: string | null;
  main: boolean;
}

const squareOf = (lon: number, lat: number): number =>
  Math.floor(lat / NEAR_DEG) * 2 ** 18 + Math.floor(lon / NEAR_DEG);

function thinned({ lon, lat }: Road): Places {
  const kept: Places = { lon: [lon[0]], lat: [lat[0]] };
  for (let at = 1; at < lon.length; at++) {
    const stepDeg = Math.abs(lon[at] - kept.lon.at(-1)!) + Math.abs(lat[at] - kept.lat.at(-1)!);
    if (stepDeg < MIN_STEP_DEG && at < lon.length - 1) continue;
    kept.lon.push(lon[at]);
    kept.lat.push(lat[at]);
  }
  return kept;
}

/** Picks as many roads as the page can hold. Those near the route come first, and among equals the main roads. */
export function chooseRoads(roads: readonly Road[], route: Places): { roads: MapRoad[]; isCut: boolean } {
  if (roads.length === 0) return { roads: [], isCut: false };
  const near = new Set<number>();
  for (const square of new Set(route.lon.map((lon, at) => squareOf(lon, route.lat[at])))) {
    for (const north of [-1, 0, 1]) for (const east of [-1, 0, 1]) near.add(square + north * 2 ** 18 + east);
  }
  const ranked = roads
    .map((road) => {
      const main = MAIN_KINDS.test(road.kind ?? "");
      const isNear = road.lon.some((lon, at) => near.has(squareOf(lon, road.lat[at])));
      return { road, main, rank: (isNear ? 0 : 2) + (main ? 0 : 1) };
    })
    .sort((a, b) => a.rank - b.rank);

  const chosen: MapRoad[] = [];
  let points = 0;
  for (const { road, main } of ranked) {
    const places = thinned(road);
    points += places.lon.length;
    if (points > MAX_ROAD_POINTS) break;
    chosen.push({ name: road.name, main, ...places });
  }
  return { roads: chosen, isCut: chosen.length < roads.length };
}
