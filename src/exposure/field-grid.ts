import { RADIANS_PER_DEGREE } from "../physics/constants.js";
import type { Network } from "../geo/network.js";
import { Probe, SUM } from "../physics/fields/probe.js";
import { type PlanPoint, Span } from "../physics/fields/span.js";
import type { Designs } from "./designs.js";
import { Plane } from "./plane.js";
import { addSpans } from "./span-sum.js";
import { Tile, type Tiling } from "./tile.js";

/** The significant digits of a stored E or B. */
export const FIELD_DIGITS = 4;

/** Spans count out to this many search radii, or kilometres if that is more: a line's far spans add to its field. */
const REACH_RADII = 6;
const MIN_RADIUS_M = 1000;
const MAX_METRES_PER_DEGREE = 111_700;
/** This many cached tiles take about 40 MB. */
const MAX_TILES = 30_000;
/** A value whose estimated error is more than this share of it is worked out again, more finely. */
const TOLERANCE = 0.015;
/** Spans are cut this many times more finely than for a grid's nodes: near the point, and where fields cancel. */
const NEAR_FINENESS = 3;
const UTMOST_FINENESS = 15;
/** The largest error of the near spans' sum, as a share of their gross field. */
const NEAR_ERROR = 0.001;

/** A cell of a fixed division of the globe, with its own flat map. */
interface Region {
  plane: Plane;
  spans: Span[];
  tiling: Tiling;
  root: Tile;
}

/**
 * E, B and corona noise at antenna height from all spans in reach. Grids are laid where they are first asked for. A
 * value depends on its position alone, never on what was asked before.
 */
export class FieldGrid {
  /** `find` leaves its result in these fields. `corona` is the corona's noise power over the receiver's floor. */
  eVPerM = NaN;
  bUt = NaN;
  corona = NaN;

  private readonly reachM: number;
  private readonly halfSideM: number;
  private readonly rowDeg: number;
  private readonly probe: Probe;
  /** The cached regions, from the least to the most recently used. */
  private readonly regions = new Map<string, Region>();
  private region: Region | undefined;
  private row = NaN;
  private column = NaN;
  private columnDeg = NaN;

  constructor(
    private readonly network: Network,
    private readonly designs: Designs,
    heightM: number,
    searchRadiusM: number,
  ) {
    const radiusM = Math.max(MIN_RADIUS_M, searchRadiusM);
    this.probe = new Probe(heightM);
    this.reachM = REACH_RADII * radiusM;
    this.halfSideM = radiusM;
    this.rowDeg = 180 / Math.ceil((180 * MAX_METRES_PER_DEGREE) / (2 * radiusM));
  }

  /** Finds the fields at a position, whose earth-centred form is at `xyz[at]`. */
  find(lon: number, lat: number, xyz: Float64Array, at: number): void {
    const { probe, reachM } = this;
    const { sums } = probe;
    const { plane, root, spans } = this.regionAt(lon, lat);
    const tile = root.leafAt(probe.moveTo(plane.x(xyz, at), plane.y(xyz, at)));
    tile.addGrid(probe);
    addSpans(tile.near, probe, reachM, NEAR_FINENESS);
    this.eVPerM = probe.eVPerM;
    this.bUt = probe.bUt;
    this.corona = Math.max(0, sums[SUM.emission]);
    if (!this.isResolved(tile, NEAR_ERROR)) this.sumFinely(tile, spans);
  }

  private isResolved(tile: Tile, nearError: number): boolean {
    const { sums } = this.probe;
    return (
      tile.errorVPerM + nearError * sums[SUM.grossE] <= TOLERANCE * this.eVPerM &&
      tile.errorUt + nearError * sums[SUM.grossB] <= TOLERANCE * this.bUt
    );
  }

  /**
   * Sums again, more finely, where fields nearly cancel. A larger tile leaves more spans to the direct sum, so its grid
   * adds less error.
   */
  private sumFinely(leaf: Tile, spans: readonly Span[]): void {
    const { probe } = this;
    let tile: Tile | undefined = leaf;
    while (tile && !this.isResolved(tile, (NEAR_ERROR * NEAR_FINENESS) / UTMOST_FINENESS)) tile = tile.parent;
    probe.moveTo(probe.x, probe.y);
    tile?.addGrid(probe);
    addSpans(tile?.near ?? spans, probe, this.reachM, UTMOST_FINENESS);
    this.eVPerM = probe.eVPerM;
    this.bUt = probe.bUt;
  }

  private regionAt(lon: number, lat: number): Region {
    const { rowDeg, regions } = this;
    const row = Math.floor(lat / rowDeg);
    if (row !== this.row) {
      const widestLat = Math.min(Math.abs(row), Math.abs(row + 1)) * rowDeg;
      this.columnDeg = 360 / Math.max(4, Math.ceil((360 * Math.cos(widestLat * RADIANS_PER_DEGREE)) / rowDeg));
    }
    const column = Math.floor(lon / this.columnDeg);
    if (row === this.row && column === this.column) return this.region!;

    const key = `${row} ${column}`;
    const region = regions.get(key) ?? this.layRegion((column + 0.5) * this.columnDeg, (row + 0.5) * rowDeg);
    regions.delete(key);
    regions.set(key, region);
    this.row = row;
    this.column = column;
    return (this.region = region);
  }

  private layRegion(lon: number, lat: number): Region {
    const { network, halfSideM } = this;
    const { xyz, spanLengthM } = network;
    this.evictOldRegions();
    const plane = new Plane(lon, lat);
    const planPointOf = (vertex: number): PlanPoint => [plane.x(xyz, 3 * vertex), plane.y(xyz, 3 * vertex)];
    const radiusM = this.reachM + Math.SQRT2 * halfSideM;
    const spans = network
      .spansNear(lon, lat, radiusM)
      .map((span) => {
        const before = span > 0 && spanLengthM[span - 1] > 0 ? planPointOf(span - 1) : undefined;
        const after = spanLengthM[span + 1] > 0 ? planPointOf(span + 2) : undefined;
        return new Span(this.designs.at(span).wiring, planPointOf(span), planPointOf(span + 1), before, after);
      })
      .filter((span) => span.distanceM(0, 0) < radiusM);
    const tiling = { probe: new Probe(this.probe.heightM), reachM: this.reachM, tiles: 0 };
    return { plane, spans, tiling, root: new Tile(0, 0, halfSideM, spans, tiling) };
  }

  private evictOldRegions(): void {
    let tiles = 0;
    for (const { tiling } of this.regions.values()) tiles += tiling.tiles;
    for (const [key, { tiling }] of this.regions) {
      if (tiles <= MAX_TILES) break;
      tiles -= tiling.tiles;
      this.regions.delete(key);
    }
  }
}
