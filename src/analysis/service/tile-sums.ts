import { codesAt, numbersOf, textsAt, valuesAt } from "../../domain/table.js";
import type { AnalysisContext } from "../context.js";
import type { RoadTable } from "../road/table.js";
import { numberedSums, Sums } from "../sums/sums.js";
import { RADIO_VALUES, ratedBins } from "./rated-bins.js";
import { TilePasses } from "./tile-passes.js";

const TILE = ["row", "column", "tech"] as const;
type Tile = (typeof TILE)[number];

/** Passes, summed by tile, technology and operator. Driving a road again adds no row. */
export type TileSums = {
  /** It counts the `passes` and those `with_quality`, and sums their `lon` and `lat`. */
  driven: Sums<Tile, "operator">;
  /** It counts the `passes` with a fault and those `weak` or `bad`, and holds their values and the `latest` time. */
  faults: Sums<Tile, "operator" | "cell">;
  /** Its keys are the steps from tile to tile that a pass took while a fault lasted. */
  joins: Sums<Tile | "fromRow" | "fromColumn", "operator">;
};

export const newTileSums = (): TileSums => ({
  driven: new Sums(TILE, ["operator"], { exact: true }),
  faults: new Sums(TILE, ["operator", "cell"], { exact: true }),
  joins: new Sums([...TILE, "fromRow", "fromColumn"], ["operator"]),
});

/** A pass's means keep 32 bits, so their sums are exact, and the same in whatever order they are added. */
const in32Bits = (values: Float64Array): Float64Array => new Float64Array(new Float32Array(values));

export function countTiles({ driven, faults, joins }: TileSums, road: RoadTable, context: AnalysisContext): void {
  const rated = ratedBins(road, context);
  const { starts, passOf, filled } = new TilePasses(road, rated);
  const count = starts.bin.length;
  const passes = numberedSums(count);
  const filledPass = new Int32Array(filled.pass);
  for (const name of ["lon", "lat", ...rated.measured] as const) {
    const isPosition = name === "lon" || name === "lat";
    passes.average(name, passOf, isPosition ? road.numbers[name] : rated[name]);
    passes.average(name, filledPass, isPosition ? new Float64Array(filled[name]) : valuesAt(rated[name], filled.bin));
  }
  const [weak, bad] = [passes.means("weak"), passes.means("bad")];
  const firstBins = new Int32Array(starts.bin);
  const [row, column, previous] = [starts.row, starts.column, starts.previous].map((list) => new Int32Array(list));
  const tile = { row, column, tech: codesAt(road.tech, firstBins), operator: textsAt(road.texts.operator, firstBins) };

  const tiles = driven.rowsOf(count, tile);
  driven.add("passes", tiles);
  driven.add("with_quality", tiles, atLeast(bad, 0));
  for (const name of ["lon", "lat"]) driven.add(name, tiles, in32Bits(passes.means(name)));

  // A fault must show on at least half of the pass.
  const isFaulty = (pass: number): boolean => pass >= 0 && (weak[pass] >= 0.5 || bad[pass] >= 0.5);
  const { codes, values } = road.texts.cell ?? { values: [] };
  const cell = { codes: new Int32Array(count).fill(-1), values };
  if (codes) noteCells(cell.codes, passOf, rated.weak, rated.bad, codes);
  if (codes)
    noteCells(
      cell.codes,
      filledPass,
      valuesAt(rated.weak, filled.bin),
      valuesAt(rated.bad, filled.bin),
      codesAt(codes, filled.bin),
    );
  const rows = faults.rowsOf(count, { ...tile, cell }, isFaulty);
  faults.add("passes", rows);
  faults.add("weak", rows, atLeast(weak, 0.5));
  faults.add("bad", rows, atLeast(bad, 0.5));
  faults.keepPeaks("latest", rows, valuesAt(numbersOf(road, "time"), firstBins), () => road.log);
  for (const name of RADIO_VALUES) if (passes.has(name)) faults.average(name, rows, in32Bits(passes.means(name)));

  const from = previous.map((pass) => Math.max(pass, 0));
  const steps = { ...tile, fromRow: codesAt(row, from), fromColumn: codesAt(column, from) };
  joins.rowsOf(count, steps, (pass) => isFaulty(pass) && isFaulty(previous[pass]));
}

/** Gives each pass that has no cell yet the cell of its first point with a fault. */
function noteCells(
  ofPass: Int32Array,
  passes: Int32Array,
  weak: Float64Array,
  bad: Float64Array,
  cells: Int32Array,
): void {
  for (let point = 0; point < passes.length; point++) {
    if ((weak[point] === 1 || bad[point] === 1) && ofPass[passes[point]] < 0) ofPass[passes[point]] = cells[point];
  }
}

/** 1 for each value that reaches `least`, and 0 for the others. */
function atLeast(values: Float64Array, least: number): Float64Array {
  const flags = new Float64Array(values.length);
  for (let at = 0; at < flags.length; at++) if (values[at] >= least) flags[at] = 1;
  return flags;
}
