import { grouped } from "../../domain/grouped.js";
import { distanceM } from "../../geo/ellipsoid.js";
import type { Places } from "./map-places.js";

/** A route shorter than this share of the distance across it would show as a few dots. */
const MIN_SHARE_OF_EXTENT = 0.05;
/** The map then opens on what lies within about 10 km of the most driven place. */
const AREA_DEG = 0.1;

/** An area is given by its south-west and north-east corners, each as latitude and longitude. */
export type Corners = [[number, number], [number, number]];

function cornersOf({ lon, lat }: Places): Corners {
  return [
    [Math.min(...lat), Math.min(...lon)],
    [Math.max(...lat), Math.max(...lon)],
  ];
}

/** Finds the most driven area where short drives lie far apart. Gives null where the whole route shows well. */
export function busiestArea(route: Places, routeM: number): Corners | null {
  const [[south, west], [north, east]] = cornersOf(route);
  const isCompact = north - south < 2 * AREA_DEG && east - west < 2 * AREA_DEG;
  if (isCompact || routeM >= MIN_SHARE_OF_EXTENT * distanceM(west, south, east, north)) return null;
  const { lon, lat } = route;
  const cells = [...lon.keys()];
  const squares = grouped(cells, (cell) => `${Math.floor(lon[cell] / AREA_DEG)} ${Math.floor(lat[cell] / AREA_DEG)}`);
  const [home] = [...squares.values()].reduce((most, square) => (square.length > most.length ? square : most));
  const near = cells.filter(
    (cell) => Math.abs(lon[cell] - lon[home]) <= AREA_DEG && Math.abs(lat[cell] - lat[home]) <= AREA_DEG,
  );
  return cornersOf({ lon: near.map((cell) => lon[cell]), lat: near.map((cell) => lat[cell]) });
}
