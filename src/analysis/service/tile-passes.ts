import { numbersOf } from "../../domain/table.js";
import { wrapDegrees } from "../../geo/ellipsoid.js";
import { linkOf, Ruler } from "../road/breaks.js";
import { gridColumnOf, gridRowOf } from "../road/grid.js";
import type { RoadTable } from "../road/table.js";
import type { RatedBins } from "./rated-bins.js";

/** Weak spots are found in tiles of ground 2² cells of the grid wide, which is 54 m. */
const TILE_SHIFT = 2;
/** Between bins farther apart than this, the road is filled in with the values of the first. */
const FILL_STEP_M = 30;
/** A road along the edge of a tile goes in and out of it, so a connection's last few passes stay open. */
const OPEN_PASSES = 4;

/** A log's passes through the tiles of ground. A pass is one connection going once through one tile. */
export class TilePasses {
  /** Each pass's tile, the bin that it began with, and the pass that led into it: -1 after a break. */
  readonly starts: Record<"row" | "column" | "bin" | "previous", number[]> = {
    row: [],
    column: [],
    bin: [],
    previous: [],
  };
  /** Each bin's pass, or -1 for a bin with neither a level nor a quality. */
  readonly passOf: Int32Array;
  /** The points between bins, each with its pass and the bin whose values it takes. */
  readonly filled: Record<"pass" | "bin" | "lon" | "lat", number[]> = { pass: [], bin: [], lon: [], lat: [] };

  constructor(road: RoadTable, { weak, bad }: RatedBins) {
    const { connection, gridRow, gridColumn, lengthM } = road;
    const [lon, lat] = [numbersOf(road, "lon"), numbersOf(road, "lat")];
    this.passOf = new Int32Array(road.length).fill(-1);
    // Each connection's last few passes, the current one first, and its last bin.
    const openPasses = road.connections.map(() => new Int32Array(OPEN_PASSES).fill(-1));
    const lastBins = new Int32Array(road.connections.length).fill(-1);
    const ruler = new Ruler();
    for (let bin = 0; bin < road.length; bin++) {
      if (Number.isNaN(weak[bin]) && Number.isNaN(bad[bin])) continue;
      const open = openPasses[connection[bin]];
      const last = lastBins[connection[bin]] < 0 ? bin : lastBins[connection[bin]];
      const gapM = ruler.apartM(lon[last], lat[last], lon[bin], lat[bin]);
      const isUnbroken = linkOf(gapM, lengthM[last]) === "measured";
      if (isUnbroken && gapM > FILL_STEP_M) this.fill(open, lon, lat, last, bin, Math.ceil(gapM / FILL_STEP_M));
      this.passOf[bin] = this.enter(open, gridRow[bin], gridColumn[bin], isUnbroken, bin);
      lastBins[connection[bin]] = bin;
    }
  }

  /** Goes from one bin towards the next in so many steps, stopping one short of it. */
  private fill(
    open: Int32Array,
    lons: Float64Array,
    lats: Float64Array,
    from: number,
    to: number,
    steps: number,
  ): void {
    const { filled } = this;
    for (let step = 1; step < steps; step++) {
      const lon = wrapDegrees(lons[from] + (wrapDegrees(lons[to] - lons[from]) * step) / steps);
      const lat = lats[from] + ((lats[to] - lats[from]) * step) / steps;
      filled.pass.push(this.enter(open, gridRowOf(lat), gridColumnOf(lon, lat), true, from));
      filled.bin.push(from);
      filled.lon.push(lon);
      filled.lat.push(lat);
    }
  }

  /** Moves a connection to a cell of the grid, and gives the pass that it is then in. */
  private enter(open: Int32Array, cellRow: number, cellColumn: number, isUnbroken: boolean, bin: number): number {
    const { starts } = this;
    const row = cellRow >> TILE_SHIFT;
    const column = cellColumn >> TILE_SHIFT;
    let at = this.findWithin(0, open, row, column);
    if (at === 0) return open[0];
    let pass = at < 0 ? -1 : open[at];
    if (pass < 0) {
      // A stray position breaks a route twice, and the road goes on from where it left off.
      const from = isUnbroken ? 0 : this.findWithin(1, open, row, column);
      pass = starts.row.push(row) - 1;
      starts.column.push(column);
      starts.bin.push(bin);
      starts.previous.push(from < 0 ? -1 : open[from]);
      at = OPEN_PASSES - 1;
    }
    for (; at > 0; at--) open[at] = open[at - 1];
    return (open[0] = pass);
  }

  /** Gives the index of the first open pass within `tiles` tiles of this row and column, or -1. */
  private findWithin(tiles: number, open: Int32Array, row: number, column: number): number {
    const { starts } = this;
    for (let at = 0; at < OPEN_PASSES && open[at] >= 0; at++) {
      if (Math.abs(starts.row[open[at]] - row) <= tiles && Math.abs(starts.column[open[at]] - column) <= tiles)
        return at;
    }
    return -1;
  }
}
