import { nullNumbers } from "../../domain/table.js";
import { type Accumulator, narrowed, type Numbers, type Precision } from "./accumulator.js";
import { type Key, type KeyColumns, Keys, type SavedKeys } from "./keys.js";
import { TextNumbering } from "./text-numbering.js";

export interface SavedSums<N extends string = string, T extends string = never> {
  length: number;
  keys: SavedKeys<N, T>;
  columns: Record<string, Numbers>;
  peaks: Record<string, { values: Numbers; labels: Numbers }>;
  labels: string[];
}

/** The greatest value that each row got, or NaN, and the number of the label that came with it. */
interface Peaks {
  values: Float64Array;
  labels: Float64Array;
}

const countName = (name: string): string => `${name}:count`;

/** Named columns of sums, means and peaks, with a row for each key. The same calls give the same figures. */
export class Sums<N extends string = string, T extends string = never>
  extends Keys<N, T>
  implements Accumulator<SavedSums<N, T>>
{
  private readonly columns = new Map<string, Float64Array>();
  private readonly peaks = new Map<string, Peaks>();
  private readonly labels = new TextNumbering();

  /** Sums that are `exact` are saved in 64 bits even for one log. Peaks always are. */
  constructor(
    numberKeys: readonly N[],
    textKeys: readonly T[] = [],
    private readonly options: { exact?: boolean } = {},
  ) {
    super(numberKeys, textKeys);
  }

  has(name: string): boolean {
    return this.columns.has(name);
  }

  /** Gives a column's sums, all 0 if it is new. Adding rows may replace the array, so ask again then. */
  column(name: string): Float64Array {
    const old = this.columns.get(name);
    if (old && old.length >= this.length) return old;
    return this.columns.set(name, this.enlarged(old, 0)).get(name)!;
  }

  /** Adds `values[i]`, or else 1, to row `rows[i]`. Rows of -1 are skipped. */
  add(name: string, rows: Int32Array, values?: Numbers): void {
    const sums = this.column(name);
    if (!values) return countRows(sums, rows);
    addToRows(sums, rows, values instanceof Float64Array ? values : new Float64Array(values));
  }

  /** Adds to some columns of one key's row. */
  addAt(key: Key<N, T>, values: Record<string, number>): void {
    const row = this.rowOf(key);
    for (const name in values) this.column(name)[row] += values[name];
  }

  /** Adds `values[i]` to the mean of row `rows[i]`. Rows of -1 and NaN values are skipped. */
  average(name: string, rows: Int32Array, values: Float64Array | undefined): void {
    if (values) addToMeans(this.column(name), this.column(countName(name)), rows, values);
  }

  /** Each row's mean of what `average` was given, or NaN where that was nothing. */
  means(name: string, precision: Precision = 64): Float64Array {
    const means = nullNumbers(this.length);
    if (!this.has(name)) return means;
    const [sums, counts] = [this.column(name), this.column(countName(name))];
    for (let row = 0; row < means.length; row++) {
      means[row] = (precision === 32 ? Math.fround(sums[row]) : sums[row]) / counts[row];
    }
    return means;
  }

  /** The mean over some rows together. */
  mean(name: string, rows: readonly number[]): number {
    return this.total(name, rows) / this.total(countName(name), rows);
  }

  total(name: string, rows: readonly number[] = this.rows()): number {
    const sums = this.has(name) ? this.column(name) : undefined;
    return sums ? rows.reduce((sum, row) => sum + sums[row], 0) : 0;
  }

  /** Keeps the greatest of the values that each row gets, with its label. The first of equals stays. */
  keepPeaks(name: string, rows: Int32Array, offered: Float64Array, labelOf?: (at: number) => string | null): void {
    const { values, labels } = this.peaksOf(name);
    for (let at = 0; at < rows.length; at++) {
      if (rows[at] < 0 || offered[at] <= values[rows[at]] || Number.isNaN(offered[at])) continue;
      values[rows[at]] = offered[at];
      if (labelOf) labels[rows[at]] = this.labels.numberOf(labelOf(at));
    }
  }

  /** The value is NaN where the row got none. */
  peak(name: string, row: number): { value: number; label: string | null } {
    const peaks = this.peaks.get(name);
    return { value: peaks?.values[row] ?? NaN, label: (peaks && this.labels.values[peaks.labels[row]]) ?? null };
  }

  save(precision?: Precision): SavedSums<N, T> {
    const saved: SavedSums<N, T> = {
      ...{ length: this.length, keys: this.keyColumns() },
      ...{ columns: {}, peaks: {}, labels: [...this.labels.values] },
    };
    const narrow = (values: Float64Array, bits?: Precision): Numbers => narrowed(values.subarray(0, this.length), bits);
    for (const name of this.columns.keys()) {
      saved.columns[name] = narrow(this.column(name), this.options.exact ? 64 : precision);
    }
    for (const name of this.peaks.keys()) {
      const { values, labels } = this.peaksOf(name);
      saved.peaks[name] = { values: narrow(values), labels: narrow(labels) };
    }
    return saved;
  }

  /** Adds saved sums, under other `keys` if given, and gives the row that each of their rows went to. */
  merge(saved: SavedSums<N, T>, keys: KeyColumns<N, T> = saved.keys): Int32Array {
    const { length, columns, peaks, labels } = saved;
    const rows = this.rowsOf(length, keys);
    for (const [name, values] of Object.entries(columns)) this.add(name, rows, values);
    for (const [name, offered] of Object.entries(peaks)) {
      this.keepPeaks(name, rows, new Float64Array(offered.values), (at) => labels[offered.labels[at]] ?? null);
    }
    return rows;
  }

  private peaksOf(name: string): Peaks {
    const old = this.peaks.get(name);
    if (old && old.values.length >= this.length) return old;
    const peaks = { values: this.enlarged(old?.values, NaN), labels: this.enlarged(old?.labels, -1) };
    return this.peaks.set(name, peaks).get(name)!;
  }

  private enlarged(old: Float64Array | undefined, filler: number): Float64Array {
    const values = new Float64Array(Math.max(this.length, 2 * (old?.length ?? 0)));
    if (filler !== 0) values.fill(filler);
    if (old) values.set(old);
    return values;
  }
}

/** Sums over items that are numbered already, such as one log's passes. They have no keys, and are not saved. */
export function numberedSums(count: number): Sums<never> {
  return Object.assign(new Sums([]), { length: count });
}

// Small functions that meet one type of array are compiled early, and stay fast.

function countRows(counts: Float64Array, rows: Int32Array): void {
  for (let at = 0; at < rows.length; at++) if (rows[at] >= 0) counts[rows[at]]++;
}

function addToRows(sums: Float64Array, rows: Int32Array, values: Float64Array): void {
  for (let at = 0; at < rows.length; at++) if (rows[at] >= 0) sums[rows[at]] += values[at];
}

function addToMeans(sums: Float64Array, counts: Float64Array, rows: Int32Array, values: Float64Array): void {
  for (let at = 0; at < rows.length; at++) {
    if (rows[at] < 0 || Number.isNaN(values[at])) continue;
    sums[rows[at]] += values[at];
    counts[rows[at]]++;
  }
}
