import { METRICS } from "../../domain/metrics.js";
import { numbersOf } from "../../domain/table.js";
import { linkOf, Ruler } from "../road/breaks.js";
import { shifted } from "../road/grid.js";
import type { RoadTable } from "../road/table.js";
import type { Accumulator, Precision } from "../sums/accumulator.js";
import { type SavedSums, Sums } from "../sums/sums.js";

export const MAX_CELLS = 20_000;
/** Away from the lines, cells are 2² times as wide. */
const FAR_SHIFT = 2;
/** A log this long starts with its cells doubled, which halves its tally. */
const LONG_DRIVE_M = 50_000;

const AVERAGED = [...METRICS.map(({ name }) => name), "distance_m", "e_v_per_m", "b_ut"] as const;
const KEYS = ["row", "column", "shift"] as const;

interface SavedCells extends Record<"lon" | "lat", Float64Array>, Record<"before" | "after", Int32Array> {
  sums: SavedSums<(typeof KEYS)[number]>;
  widenings: number;
}

/** The route as cells of the grid. Merging widens the cells as often as it takes to bound their number. */
export class Cells implements Accumulator<SavedCells> {
  sums = new Sums(KEYS);
  /** Where each cell's first bin lay. */
  lon: number[] = [];
  lat: number[] = [];
  /** Each cell keeps only the first cell from which it was entered and the first to which it was left, or -1. */
  before: number[] = [];
  after: number[] = [];
  /** How many times the cells' width has been doubled. */
  private widenings = 0;

  /** Fills empty cells from one log. They are fine up to `nearM` from a line. */
  fill(road: RoadTable, nearM: number): void {
    const { sums, before, after } = this;
    const { length, lengthM, previous } = road;
    const [lon, lat, distanceM] = (["lon", "lat", "distance_m"] as const).map((name) => numbersOf(road, name));
    this.widenings = lengthM.reduce((sum, m) => sum + m, 0) > LONG_DRIVE_M ? 1 : 0;
    const shift = new Int32Array(length);
    for (let bin = 0; bin < length; bin++) shift[bin] = this.widenings + (distanceM[bin] < nearM ? 0 : FAR_SHIFT);
    const rows = sums.rowsOf(length, {
      row: shifted(road.gridRow, shift),
      column: shifted(road.gridColumn, shift),
      shift,
    });
    this.noteNew(rows, lon, lat);
    const ruler = new Ruler();
    for (let bin = 0; bin < length; bin++) {
      const last = previous[bin];
      if (last < 0 || rows[last] === rows[bin]) continue;
      if (linkOf(ruler.apartM(lon[last], lat[last], lon[bin], lat[bin]), lengthM[last]) === "broken") continue;
      if (before[rows[bin]] < 0) before[rows[bin]] = rows[last];
      if (after[rows[last]] < 0) after[rows[last]] = rows[bin];
    }
    sums.add("samples", rows, road.samples);
    sums.add("bins", rows);
    for (const name of AVERAGED) sums.average(name, rows, road.numbers[name]);
  }

  save(precision?: Precision): SavedCells {
    const [lon, lat] = [this.lon, this.lat].map((degrees) => new Float64Array(degrees));
    const [before, after] = [this.before, this.after].map((cells) => new Int32Array(cells));
    return { sums: this.sums.save(precision), widenings: this.widenings, lon, lat, before, after };
  }

  merge(saved: SavedCells): void {
    while (this.widenings < saved.widenings) this.widen();
    this.absorb(saved);
    while (this.sums.length > MAX_CELLS) this.widen();
  }

  private widen(): void {
    const narrow = this.save(32);
    Object.assign(this, new Cells(), { widenings: narrow.widenings + 1 });
    this.absorb(narrow);
  }

  private absorb({ sums, widenings, lon, lat, ...links }: SavedCells): void {
    const by = this.widenings - widenings;
    const [row, column, shift] = KEYS.map((name) => new Int32Array(sums.keys[name]));
    const keys = { row: shifted(row, by), column: shifted(column, by), shift: shift.map((bits) => bits + by) };
    const rows = this.sums.merge(sums, keys);
    this.noteNew(rows, lon, lat);
    for (const side of ["before", "after"] as const) {
      links[side].forEach((other, at) => {
        if (this[side][rows[at]] < 0 && other >= 0 && rows[other] !== rows[at]) this[side][rows[at]] = rows[other];
      });
    }
  }

  private noteNew(rows: Int32Array, lon: Float64Array, lat: Float64Array): void {
    for (let at = 0; at < rows.length; at++) {
      if (rows[at] < this.lon.length) continue;
      this.lon.push(lon[at]);
      this.lat.push(lat[at]);
      this.before.push(-1);
      this.after.push(-1);
    }
  }
}
