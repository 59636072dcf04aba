import { MIN_METRES_PER_DEGREE } from "../../geo/ellipsoid.js";
import { RADIANS_PER_DEGREE } from "../../physics/constants.js";
import { Keys } from "../sums/keys.js";
import type { TileSums } from "./tile-sums.js";

/** Two lanes of a road may lie on either side of a tile's edge. Tiles whose passes lie this near hold the same road. */
const SAME_ROAD_M = 20;
const SIDES = [
  [-1, 0],
  [1, 0],
  [0, -1],
  [0, 1],
];

export interface PassCounts {
  passes: number;
  withQuality: number;
  faulty: number;
  weak: number;
  bad: number;
}

/** A tile of `TileSums.driven` in which most passes found a fault. The counts take in its other lane, if any. */
export interface PoorTile extends PassCounts {
  row: number;
  lon: number;
  lat: number;
  /** The tile's rows in `TileSums.faults`, one for each serving cell. */
  faultRows: number[];
  /** The rows of the tiles that hold other lanes of the same road. */
  alongside: number[];
  /** The poor tiles that a pass drove to or from while the fault lasted. */
  next: PoorTile[];
}

/** Quality is often measured on some passes only, such as those in a call, so it needs a majority of those alone. */
const isPoor = ({ passes, withQuality, faulty, bad }: PassCounts): boolean =>
  2 * faulty > passes || 2 * bad > withQuality;

/** Finds the poor tiles, keyed by their row in `driven`. */
function poorTiles({ driven, faults, joins }: TileSums): Map<number, PoorTile> {
  const [passes, withQuality, lonSums, latSums] = ["passes", "with_quality", "lon", "lat"].map((name) =>
    driven.column(name),
  );
  const tileOfFault = driven.rowsOf(faults.length, faults.keyColumns());
  const steps = joins.keyColumns();
  const to = driven.rowsOf(joins.length, steps);
  const from = driven.rowsOf(joins.length, { ...steps, row: steps.fromRow, column: steps.fromColumn });
  // A step counts once, whichever way it was taken.
  const pairs = new Keys(["low", "high"]);
  const [low, high] = [Math.min, Math.max].map((pick) => to.map((row, step) => pick(row, from[step])));
  pairs.rowsOf(joins.length, { low, high });
  const [faulty, weak, bad] = ["passes", "weak", "bad"].map((name) => {
    const [byCell, byTile] = [faults.column(name), new Float64Array(driven.length)];
    for (let row = 0; row < faults.length; row++) byTile[tileOfFault[row]] += byCell[row];
    return byTile;
  });

  const poor = new Map<number, PoorTile>();
  for (let row = 0; row < driven.length; row++) {
    if (faulty[row] === 0) continue;
    const [lon, lat] = [lonSums[row] / passes[row], latSums[row] / passes[row]];
    const { row: gridRow, column, tech, operator } = driven.keyOf(row);
    const counts = {
      passes: passes[row],
      withQuality: withQuality[row],
      faulty: faulty[row],
      weak: weak[row],
      bad: bad[row],
    };
    const alongside: number[] = [];
    for (const [up, right] of SIDES) {
      const other = driven.find({ row: gridRow + up, column: column + right, tech, operator });
      if (other < 0) continue;
      const eastDeg = (lonSums[other] / passes[other] - lon) * Math.cos(lat * RADIANS_PER_DEGREE);
      if (Math.hypot(eastDeg, latSums[other] / passes[other] - lat) * MIN_METRES_PER_DEGREE > SAME_ROAD_M) continue;
      alongside.push(other);
      // Where a pass ran from one tile into the other, both have counted it already.
      if (pairs.find({ low: Math.min(row, other), high: Math.max(row, other) }) >= 0) continue;
      counts.passes += passes[other];
      counts.withQuality += withQuality[other];
      counts.faulty += faulty[other];
      counts.weak += weak[other];
      counts.bad += bad[other];
    }
    if (isPoor(counts)) poor.set(row, { row, lon, lat, faultRows: [], alongside, next: [], ...counts });
  }

  for (let row = 0; row < faults.length; row++) poor.get(tileOfFault[row])?.faultRows.push(row);
  const [lows, highs] = [pairs.part("low"), pairs.part("high")];
  for (let pair = 0; pair < pairs.length; pair++) {
    const [one, other] = [poor.get(lows[pair]), poor.get(highs[pair])];
    if (!one || !other) continue;
    one.next.push(other);
    other.next.push(one);
  }
  return poor;
}

/** Every tile that can be reached from `start`, the nearest first, each with the tile that leads back. */
function spreadFrom(start: PoorTile): Map<PoorTile, PoorTile | undefined> {
  const back = new Map<PoorTile, PoorTile | undefined>([[start, undefined]]);
  for (const tile of back.keys()) for (const next of tile.next) if (!back.has(next)) back.set(next, tile);
  return back;
}

/**
 * Strings the poor tiles into roads, each tile into one at most. Where poor roads branch, the longest way through
 * is one road and each branch is another.
 */
export function poorRoads(tiles: TileSums): PoorTile[][] {
  const roads: PoorTile[][] = [];
  const reached = new Uint8Array(tiles.driven.length);
  const taken = new Uint8Array(tiles.driven.length);
  for (const first of poorTiles(tiles).values()) {
    if (reached[first.row] || first.next.length === 0) continue;
    const farEnd = [...spreadFrom(first).keys()].at(-1)!;
    const back = spreadFrom(farEnd);
    for (const end of [...back.keys()].reverse()) {
      reached[end.row] = 1;
      const road: PoorTile[] = [];
      for (let at: PoorTile | undefined = end; at && !taken[at.row]; at = back.get(at)) road.push(at);
      if (road.length < 2) continue;
      for (const { row, alongside } of road) for (const own of [row, ...alongside]) taken[own] = 1;
      roads.push(road);
    }
  }
  return roads;
}
