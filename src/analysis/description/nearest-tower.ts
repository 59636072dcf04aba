import { distanceM } from "../../geo/ellipsoid.js";
import type { Network } from "../../geo/network.js";

/**
 * Finds which of the towers at a span's two ends is nearer to a point. Vertices that only divide a very long span are
 * not towers.
 */
export function nearestTower(
  network: Network,
  span: number,
  lon: number,
  lat: number,
): { vertex: number; distanceM: number } {
  const { vertices } = network;
  let [before, after] = [span, span + 1];
  while (vertices.towerNumber[before] === 0) before--;
  while (vertices.towerNumber[after] === 0) after++;
  const [first, second] = [before, after].map((vertex) => ({
    vertex,
    distanceM: distanceM(lon, lat, vertices.lon[vertex], vertices.lat[vertex]),
  }));
  return second.distanceM < first.distanceM ? second : first;
}
