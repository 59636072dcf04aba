import { hasNumber } from "../../domain/table.js";
import { PassFinder, type RoadPoints } from "./pass-finder.js";
import { RADIO_VALUES, type RatedBins } from "./rated-bins.js";

/** The bits of `PassesData.flags`. */
export const HAS_QUALITY = 1;
export const WEAK = 2;
export const BAD = 4;

/** One log's passes through tiles, in columns. `gridRow` and `gridColumn` count tiles, not the finest cells. */
export interface PassesData {
  gridRow: Int32Array;
  gridColumn: Int32Array;
  operator: Int32Array;
  tech: Uint8Array;
  lon: Float32Array;
  lat: Float32Array;
  flags: Uint8Array;
  /** These columns have an entry only for each pass that is `WEAK` or `BAD`. */
  faults: Record<"level" | "quality" | "secondQuality", Float32Array> & {
    /** The pass that led into this one, as an index into the outer columns; -1 after a gap. */
    previous: Int32Array;
    cell: Int32Array;
    timeMs: Float64Array;
  };
}

const AVERAGED = [...RADIO_VALUES, "weak", "bad"] as const;

/** What each pass of one log through a tile of ground measured. */
export class TilePasses {
  private readonly finder = new PassFinder();

  add(rated: RatedBins): void {
    const { lon, lat } = rated.bins.numbers;
    if (!lon || !lat) return;
    const { passOfBin, filled } = this.finder.follow(rated, lon, lat);
    const measured = AVERAGED.filter((name) => hasNumber(rated[name]));
    const { passes } = this.finder;
    passes.average("lon", passOfBin, lon);
    passes.average("lat", passOfBin, lat);
    for (const name of measured) passes.average(name, passOfBin, rated[name]);
    noteCells(passes.column("cell"), passOfBin, undefined, rated);
    if (filled.passes.length > 0) this.addFilled(filled, rated, measured);
  }

  toData(): PassesData {
    const { passes, starts } = this.finder;
    const { length, keys } = passes;
    const means = (name: string): number[] => passes.means(name);
    const [weak, bad] = [means("weak"), means("bad")];
    const flags = new Uint8Array(length);
    const [gridRow, gridColumn] = [new Int32Array(length), new Int32Array(length)];
    const faulty: number[] = [];
    for (let pass = 0; pass < length; pass++) {
      gridRow[pass] = keys[3 * pass];
      gridColumn[pass] = keys[3 * pass + 1];
      // A fault must show on at least half of the pass.
      flags[pass] = (bad[pass] >= 0 ? HAS_QUALITY : 0) | (weak[pass] >= 0.5 ? WEAK : 0) | (bad[pass] >= 0.5 ? BAD : 0);
      if (flags[pass] & (WEAK | BAD)) faulty.push(pass);
    }
    const ofFaulty = (values: ArrayLike<number>): number[] => faulty.map((pass) => values[pass]);
    return {
      ...{ gridRow, gridColumn, flags, operator: new Int32Array(starts.operator), tech: new Uint8Array(starts.tech) },
      ...{ lon: new Float32Array(means("lon")), lat: new Float32Array(means("lat")) },
      faults: {
        level: new Float32Array(ofFaulty(means("level"))),
        quality: new Float32Array(ofFaulty(means("quality"))),
        secondQuality: new Float32Array(ofFaulty(means("secondQuality"))),
        previous: new Int32Array(ofFaulty(starts.previous)),
        cell: new Int32Array(ofFaulty(passes.column("cell")).map((cell) => cell - 1)),
        timeMs: new Float64Array(ofFaulty(starts.timeMs)),
      },
    };
  }

  private addFilled(filled: RoadPoints, rated: RatedBins, measured: (typeof AVERAGED)[number][]): void {
    const { passes } = this.finder;
    const rows = new Int32Array(filled.passes);
    passes.average("lon", rows, new Float64Array(filled.lon));
    passes.average("lat", rows, new Float64Array(filled.lat));
    for (const name of measured)
      passes.average(name, rows, new Float64Array(filled.bins.map((bin) => rated[name][bin])));
    noteCells(passes.column("cell"), rows, filled.bins, rated);
  }
}

/**
 * Gives each pass the cell of its first point with a fault, plus 1 so that 0 means none. Point i has the values of
 * bin `bins[i]`, or of bin i where `bins` is not given.
 */
function noteCells(
  cells: Float64Array,
  passes: Int32Array,
  bins: number[] | undefined,
  { weak, bad, cell }: RatedBins,
): void {
  for (let point = 0; point < passes.length; point++) {
    const bin = bins ? bins[point] : point;
    if ((weak[bin] === 1 || bad[bin] === 1) && cells[passes[point]] === 0) cells[passes[point]] = cell[bin] + 1;
  }
}
