import { round } from "../../../domain/round.js";
import type { Tech } from "../../../domain/metrics.js";
import type { TextVector } from "../../../domain/table.js";
import { bearingDeg, distanceM, wrapDegrees } from "../../../geo/ellipsoid.js";
import type { Network } from "../../../geo/network.js";
import type { Sites } from "../../../geo/sites.js";
import { nearestTower } from "../nearest-tower.js";
import type { Finding } from "./finding.js";
import { AT_TOWER, type Place } from "./places.js";

type Location = Pick<
  Finding,
  "place" | "lon" | "lat" | "distance_m" | Extract<keyof Finding, `line_${string}` | `tower_${string}`>
>;
type ServingSite = Pick<Finding, "site" | "site_distance_m" | "bearing_deg" | "azimuth_deg">;

export const towerName = (id: string, ref: string | null): string => (ref === null ? id : `${id} (marked ${ref})`);

/** Gives a name that no other place on the same lines has. */
export function placeName(network: Network, { vertex, piece }: Place): string {
  if (piece === AT_TOWER) return network.towerId(vertex);
  const line = network.lineOf[vertex];
  return `${network.lines[line].id}/span ${vertex - network.vertices.firstVertex[line] + 1}.${piece}`;
}

/** Where the affected bins of a place lie. `meanOf` gives their means. */
export function locate(network: Network, { vertex, piece }: Place, meanOf: (column: string) => number): Location {
  const { vertices } = network;
  const lon = wrapDegrees(vertices.lon[vertex] + meanOf("east_deg"));
  const lat = vertices.lat[vertex] + meanOf("north_deg");
  const tower = piece === AT_TOWER ? vertex : nearestTower(network, vertex, lon, lat).vertex;
  const towerM = distanceM(lon, lat, vertices.lon[tower], vertices.lat[tower]);
  const { id, name } = network.lines[network.lineOf[vertex]];
  const ref = vertices.towerRefs[tower] ?? null;
  const named = towerName(network.towerId(tower), ref);
  return {
    place: piece === AT_TOWER ? `at tower ${named}` : `${Math.round(towerM)} m from tower ${named}`,
    lon: round(lon, 6),
    lat: round(lat, 6),
    line_id: id,
    line_name: name,
    distance_m: round(meanOf("distance_m"), 1),
    tower_id: network.towerId(tower),
    tower_ref: ref,
    tower_lon: round(vertices.lon[tower], 6),
    tower_lat: round(vertices.lat[tower], 6),
    tower_distance_m: round(towerM, 1),
    tower_bearing_deg: Math.round(bearingDeg(vertices.lon[tower], vertices.lat[tower], lon, lat)) % 360,
  };
}

/** Finds the cell's site, by the same join as for a sample, and its distance and bearing to the place. */
export function servingSite(sites: Sites, tech: Tech, cell: string | null, { lon, lat }: Location): ServingSite {
  const one = (text: string): TextVector => ({ codes: Int32Array.of(0), values: [text] });
  const numbers = { lon: Float64Array.of(lon), lat: Float64Array.of(lat) };
  const [index] =
    cell === null ? [-1] : sites.join({ length: 1, numbers, texts: { cell: one(cell), tech: one(tech) } });
  if (index < 0) return { site: null, site_distance_m: null, bearing_deg: null, azimuth_deg: null };
  const sector = sites.sectors[index];
  return {
    site: sector.site,
    site_distance_m: round(distanceM(sector.lon, sector.lat, lon, lat), 1),
    bearing_deg: Math.round(bearingDeg(sector.lon, sector.lat, lon, lat)) % 360,
    azimuth_deg: sector.azimuthDeg,
  };
}
