import { metresPerDegree, wrapDegrees } from "../../geo/ellipsoid.js";
import { gridColumnOf, gridRowOf } from "../description/grid.js";
import { GroupedSums } from "../description/grouped-sums.js";
import { MAX_LEAP_M } from "../route-links.js";
import type { RatedBins } from "./rated-bins.js";
import { connectionKey } from "./serving.js";

/** Weak spots are found in tiles of ground 2² cells of the grid wide, which is 54 m. */
const TILE_SHIFT = 2;
/** Between bins farther apart than this, the road is filled in with the values of the first. */
const FILL_STEP_M = 30;
/** A gap is road that was driven if it is this short, or if the bin before it stands for a fair part of it. */
const SHORT_GAP_M = 60;
const MIN_SHARE_OF_GAP = 0.25;
/** A road along the edge of a tile goes in and out of it, so a handset's last few passes stay open. */
const OPEN_PASSES = 4;

/** Points between bins, each with its pass and the bin whose values it takes. */
export type RoadPoints = Record<"passes" | "bins" | "lon" | "lat", number[]>;

/** Where a handset on one operator and technology has got to. */
class Trail {
  /** The handset's last few passes, the current one first. Unused entries are -1. */
  readonly open = new Int32Array(OPEN_PASSES).fill(-1);
  /** The handset's last bin, or -1 where that lay in an earlier batch. */
  bin = -1;
  /** The position and length of that bin, in whichever batch. */
  lon = NaN;
  lat = NaN;
  lengthM = NaN;
}

/** Follows one log's handsets through the tiles of ground. A pass is one handset going once through one tile. */
export class PassFinder {
  /** A row for each pass, keyed by its tile's row and column and its own number. */
  readonly passes = new GroupedSums();
  /** How each pass began. `previous` is the pass that led into it, or -1 after a gap. */
  readonly starts: Record<"operator" | "tech" | "previous" | "timeMs", number[]> = {
    operator: [],
    tech: [],
    previous: [],
    timeMs: [],
  };
  private readonly trails = new Map<number, Trail>();

  /**
   * Assigns each bin to a pass, and fills in the road between bins. A bin with neither a level nor a quality gets -1.
   */
  follow(rated: RatedBins, lon: Float64Array, lat: Float64Array): { passOfBin: Int32Array; filled: RoadPoints } {
    const { weak, bad, device, operator, tech, gridRow, gridColumn } = rated;
    const { lengthM } = rated.bins;
    const passOfBin = new Int32Array(lon.length).fill(-1);
    const filled: RoadPoints = { passes: [], bins: [], lon: [], lat: [] };
    for (const trail of this.trails.values()) trail.bin = -1;
    let scaleLat = 0;
    let scale = metresPerDegree(0);
    let lastKey = -1;
    let trail = new Trail();
    for (let bin = 0; bin < lon.length; bin++) {
      if (Number.isNaN(weak[bin]) && Number.isNaN(bad[bin])) continue;
      if (Math.abs(lat[bin] - scaleLat) > 0.1) scale = metresPerDegree((scaleLat = lat[bin]));
      const key = connectionKey(device[bin], operator[bin], tech[bin]);
      if (key !== lastKey) trail = this.trailOf((lastKey = key));

      const eastM = wrapDegrees(lon[bin] - trail.lon) * scale.east;
      const northM = (lat[bin] - trail.lat) * scale.north;
      const gapM = Math.sqrt(eastM * eastM + northM * northM);
      const isUnbroken = gapM <= SHORT_GAP_M || (gapM <= MAX_LEAP_M && trail.lengthM >= MIN_SHARE_OF_GAP * gapM);
      if (isUnbroken && gapM > FILL_STEP_M) this.fill(trail, rated, bin, Math.ceil(gapM / FILL_STEP_M), filled);
      passOfBin[bin] = this.enter(trail, gridRow[bin], gridColumn[bin], isUnbroken, rated, bin);
      trail.bin = bin;
      trail.lon = lon[bin];
      trail.lat = lat[bin];
      trail.lengthM = lengthM[bin];
    }
    return { passOfBin, filled };
  }

  private trailOf(key: number): Trail {
    if (!this.trails.has(key)) this.trails.set(key, new Trail());
    return this.trails.get(key)!;
  }

  /** Takes a trail from its last bin towards `toBin` in so many steps, stopping one short of it. */
  private fill(trail: Trail, rated: RatedBins, toBin: number, steps: number, filled: RoadPoints): void {
    const eastDeg = wrapDegrees(rated.bins.numbers.lon![toBin] - trail.lon);
    const northDeg = rated.bins.numbers.lat![toBin] - trail.lat;
    const bin = trail.bin < 0 ? toBin : trail.bin;
    for (let step = 1; step < steps; step++) {
      const lon = wrapDegrees(trail.lon + (eastDeg * step) / steps);
      const lat = trail.lat + (northDeg * step) / steps;
      filled.passes.push(this.enter(trail, gridRowOf(lat), gridColumnOf(lon, lat), true, rated, bin));
      filled.bins.push(bin);
      filled.lon.push(lon);
      filled.lat.push(lat);
    }
  }

  /** Moves a trail to a cell of the grid, and gives the pass that it is then in. */
  private enter(
    { open }: Trail,
    cellRow: number,
    cellColumn: number,
    isUnbroken: boolean,
    rated: RatedBins,
    bin: number,
  ): number {
    const row = cellRow >> TILE_SHIFT;
    const column = cellColumn >> TILE_SHIFT;
    let at = this.findWithin(0, open, row, column);
    if (at === 0) return open[0];
    let pass = at < 0 ? -1 : open[at];
    if (pass < 0) {
      // A stray position breaks a trail twice, and the road goes on from where it left off.
      const from = isUnbroken ? 0 : this.findWithin(1, open, row, column);
      pass = this.passes.rowOf(row, column, this.passes.length);
      this.starts.operator.push(rated.operator[bin]);
      this.starts.tech.push(rated.tech[bin]);
      this.starts.previous.push(from < 0 ? -1 : open[from]);
      this.starts.timeMs.push(rated.timeMs[bin]);
      at = OPEN_PASSES - 1;
    }
    for (; at > 0; at--) open[at] = open[at - 1];
    return (open[0] = pass);
  }

  /** Gives the index of the first open pass within `tiles` tiles of this row and column, or -1. */
  private findWithin(tiles: number, open: Int32Array, row: number, column: number): number {
    const { keys } = this.passes;
    for (let at = 0; at < OPEN_PASSES && open[at] >= 0; at++) {
      const key = 3 * open[at];
      if (Math.abs(keys[key] - row) <= tiles && Math.abs(keys[key + 1] - column) <= tiles) return at;
    }
    return -1;
  }
}
