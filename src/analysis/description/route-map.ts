import { METRICS } from "../../domain/metrics.js";
import { round } from "../../domain/round.js";
import type { AnalysisContext } from "../context.js";
import { figure } from "./figure.js";
import type { BinnedBatch } from "./binned-batch.js";
import { SQUARE_M, squareCentre, CELL_M } from "./grid.js";
import { GroupedSums, type SumsData, type SumsState } from "./grouped-sums.js";
import type { RouteCells, RouteMap } from "./result.js";
import { type LinksData, RouteLinks } from "../route-links.js";

export const MAX_CELLS = 20_000;
/** Away from the lines, cells are 2² times as wide. */
const FAR_SHIFT = 2;
/** Cells are fine up to this many times the zone's reach from a line. */
const NEAR_ZONES = 2;

/** A log that opens with a batch this long starts with its cells doubled, which halves its tally. */
const LONG_DRIVE_M = 50_000;

const AVERAGED = [...METRICS.map(({ name }) => name), "distance_m", "e_v_per_m", "b_ut"] as const;

export interface RouteData {
  /** The key is the cell's row, column and shift in the grid. */
  cells: SumsData;
  widenings: number;
  /** Where each cell's first bin lay. */
  lon: Float64Array;
  lat: Float64Array;
  links: LinksData;
  /** The squares in which the route came within the search radius of a line. */
  squaresNearLines: number[];
}

export type RouteState = Omit<RouteData, "cells"> & { cells: SumsState };

/**
 * The route as cells of the grid, for one log or for many. Merging widens the cells as often as it takes to bound them.
 */
export class RouteSums {
  private cells = new GroupedSums();
  private lon: number[] = [];
  private lat: number[] = [];
  private links = new RouteLinks();
  private readonly squaresNearLines = new Set<number>();
  /** How many times the cells' width has been doubled. */
  private widenings = 0;

  constructor(private readonly context: AnalysisContext) {}

  add({ bins, distanceM, gridRow, gridColumn, square }: BinnedBatch): void {
    const { cells } = this;
    const { lon, lat } = bins.numbers;
    if (!lon || !lat) return;
    if (cells.length === 0) this.widenings = bins.lengthM.reduce((sum, m) => sum + m, 0) > LONG_DRIVE_M ? 1 : 0;
    const { widenings } = this;
    const nearM = NEAR_ZONES * this.context.settings.zone_m;
    const rows = new Int32Array(bins.length);
    let lastSquare = -1;
    for (let bin = 0; bin < bins.length; bin++) {
      const shift = distanceM[bin] < nearM ? widenings : widenings + FAR_SHIFT;
      rows[bin] = cells.rowOf(gridRow[bin] >> shift, gridColumn[bin] >> shift, shift);
      if (rows[bin] === this.lon.length) this.appendCell(lon[bin], lat[bin]);
      if (square[bin] !== lastSquare && distanceM[bin] >= 0) this.squaresNearLines.add((lastSquare = square[bin]));
    }
    this.links.follow(bins, rows);
    cells.add("samples", rows, bins.samples);
    cells.add("bins", rows, new Int32Array(bins.length).fill(1));
    for (const name of AVERAGED) cells.average(name, rows, bins.numbers[name]);
  }

  merge(data: RouteData): void {
    for (const square of data.squaresNearLines) this.squaresNearLines.add(square);
    while (this.widenings < data.widenings) this.widen();
    this.absorb(data);
    while (this.cells.length > MAX_CELLS) this.widen();
  }

  toData(): RouteData {
    return {
      cells: this.cells.toData(),
      widenings: this.widenings,
      lon: new Float64Array(this.lon),
      lat: new Float64Array(this.lat),
      links: this.links.toData(),
      squaresNearLines: [...this.squaresNearLines],
    };
  }

  snapshot(): RouteState {
    return { ...this.toData(), cells: this.cells.snapshot() };
  }

  /** Call it before anything is merged. */
  restore({ cells, widenings, lon, lat, links, squaresNearLines }: RouteState): void {
    this.cells.restore(cells);
    this.widenings = widenings;
    lon.forEach((degrees, cell) => this.appendCell(degrees, lat[cell]));
    this.links.absorb(links, Int32Array.from(lon.keys()));
    for (const square of squaresNearLines) this.squaresNearLines.add(square);
  }

  map(): RouteMap {
    const { network, searchRadiusM } = this.context;
    const near = new Set<number>();
    for (const square of this.squaresNearLines) {
      const { lon, lat } = squareCentre(square);
      // `spansNear` searches a box, so this takes in the whole square and a little more.
      for (const span of network.spansNear(lon, lat, searchRadiusM + 0.6 * SQUARE_M)) near.add(span);
    }
    const spans = [...near].sort((a, b) => a - b);
    const lines = [...new Set(spans.map((span) => network.lineOf[span]))];
    return { lines, spans, cells: this.publishCells(), links: this.links.pairs() };
  }

  private widen(): void {
    const narrow = this.toData();
    [this.cells, this.lon, this.lat, this.links] = [new GroupedSums(), [], [], new RouteLinks()];
    this.widenings++;
    this.absorb(narrow);
  }

  private absorb({ cells: data, widenings, lon, lat, links }: RouteData): void {
    const { cells } = this;
    const by = this.widenings - widenings;
    const rows = cells.merge(data, (row, column, shift) => cells.rowOf(row >> by, column >> by, shift + by));
    for (let index = 0; index < rows.length; index++) {
      if (rows[index] === this.lon.length) this.appendCell(lon[index], lat[index]);
    }
    this.links.absorb(links, rows);
  }

  private appendCell(lon: number, lat: number): void {
    this.lon.push(lon);
    this.lat.push(lat);
    this.links.addCell();
  }

  private publishCells(): RouteCells {
    const { cells } = this;
    const counts = (name: string): number[] => Array.from(cells.column(name).subarray(0, cells.length));
    const means = (name: string, decimals: number): (number | null)[] =>
      cells.means(name).map((mean) => figure(mean, decimals));
    const metrics = METRICS.filter(({ name }) => cells.has(name)).map(({ name }) => [name, means(name, 1)] as const);
    return {
      length: cells.length,
      lon: this.lon.map((lon) => round(lon, 6)),
      lat: this.lat.map((lat) => round(lat, 6)),
      size_m: this.lon.map((_, row) => Math.round(CELL_M * (1 << cells.keys[3 * row + 2]))),
      samples: counts("samples"),
      bins: counts("bins"),
      distance_m: means("distance_m", 0),
      e_v_per_m: means("e_v_per_m", 2),
      b_ut: means("b_ut", 4),
      metrics: Object.fromEntries(metrics.filter(([, values]) => values.some((value) => value !== null))),
    };
  }
}
