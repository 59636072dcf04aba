/** A `GroupedSums` as plain data. */
export interface SumsData {
  /** Each row's key takes three consecutive entries. */
  keys: Int32Array;
  columns: Record<string, Float32Array>;
}

/** A `GroupedSums` at full precision, so that a merge can resume from it and end in the same figures. */
export interface SumsState {
  keys: Int32Array;
  columns: Record<string, Float64Array>;
}

export type Key = readonly [number, number, number];

const FIRST_CAPACITY = 256;

const countName = (name: string): string => `${name}:count`;

/** Gives one row's mean of a column that `average` filled, or NaN where nothing was averaged. */
export function meanAt({ columns }: SumsData, name: string, row: number): number {
  return name in columns ? columns[name][row] / columns[countName(name)][row] : NaN;
}

/**
 * Named columns of sums, grouped by a key of three 32-bit integers. Rows are numbered in the order in which their keys
 * were first met, so the same calls give the same sums. A `Map` would need an object or a string for each lookup.
 */
export class GroupedSums {
  length = 0;
  /** Each row's key takes three consecutive entries. */
  keys = new Int32Array(3 * FIRST_CAPACITY);
  /** A hash table with open addressing. A slot holds a row's number plus 1, or 0 where it is free. */
  private slots = new Int32Array(2 * FIRST_CAPACITY);
  private readonly columns = new Map<string, Float64Array>();
  private lastRow = -1;

  /** Gives the row of this key, and adds one if the key is new. */
  rowOf(a: number, b: number, c: number): number {
    if (this.lastRow >= 0 && this.holds(this.lastRow, a, b, c)) return this.lastRow;
    const slot = this.slotOf(a, b, c);
    if (this.slots[slot] > 0) return (this.lastRow = this.slots[slot] - 1);
    const row = this.length++;
    this.keys[3 * row] = a;
    this.keys[3 * row + 1] = b;
    this.keys[3 * row + 2] = c;
    this.slots[slot] = row + 1;
    if (3 * this.length === this.keys.length) this.grow();
    return (this.lastRow = row);
  }

  /** The row of this key, or -1 where there is none. */
  find(a: number, b: number, c: number): number {
    return this.slots[this.slotOf(a, b, c)] - 1;
  }

  keyOf(row: number): Key {
    return [this.keys[3 * row], this.keys[3 * row + 1], this.keys[3 * row + 2]];
  }

  has(name: string): boolean {
    return this.columns.has(name);
  }

  /**
   * Gives a column's sums, all 0 if the column is new. The array may be replaced when rows are added, so ask again
   * then.
   */
  column(name: string): Float64Array {
    const old = this.columns.get(name);
    if (old && old.length >= this.length) return old;
    const sums = new Float64Array(this.keys.length / 3);
    if (old) sums.set(old);
    this.columns.set(name, sums);
    return sums;
  }

  /** Adds `values[i]` to row `rows[i]`, passing over rows of -1. */
  add(name: string, rows: Int32Array, values: ArrayLike<number>): void {
    const sums = this.column(name);
    for (let index = 0; index < rows.length; index++) if (rows[index] >= 0) sums[rows[index]] += values[index];
  }

  /** Adds `values[i]` to the mean of row `rows[i]`, which `means` reads. Rows of -1 and NaN values are skipped. */
  average(name: string, rows: Int32Array, values: Float64Array | undefined): void {
    if (!values) return;
    const sums = this.column(name);
    const counts = this.column(countName(name));
    for (let index = 0; index < rows.length; index++) {
      const row = rows[index];
      if (row < 0 || Number.isNaN(values[index])) continue;
      sums[row] += values[index];
      counts[row]++;
    }
  }

  /** Gives each row's mean of a column that `average` filled, or NaN where nothing was averaged. */
  means(name: string): number[] {
    const sums = this.column(name);
    const counts = this.column(countName(name));
    const means: number[] = [];
    for (let row = 0; row < this.length; row++) means.push(sums[row] / counts[row]);
    return means;
  }

  /** Adds all of `data`, under new keys where `rowFor` says so, and gives the row that each of its rows went to. */
  merge(data: SumsData, rowFor = (a: number, b: number, c: number): number => this.rowOf(a, b, c)): Int32Array {
    const { keys } = data;
    const rows = new Int32Array(keys.length / 3);
    for (let row = 0; row < rows.length; row++) rows[row] = rowFor(keys[3 * row], keys[3 * row + 1], keys[3 * row + 2]);
    for (const [name, values] of Object.entries(data.columns)) addTo(this.column(name), rows, values);
    return rows;
  }

  /** Copies the sums as 32-bit floats, which keep about seven digits. */
  toData(): SumsData {
    const columns: SumsData["columns"] = {};
    for (const name of this.columns.keys())
      columns[name] = new Float32Array(this.column(name).subarray(0, this.length));
    return { keys: this.keys.slice(0, 3 * this.length), columns };
  }

  snapshot(): SumsState {
    const columns = [...this.columns.keys()].map((name) => [name, this.column(name).slice(0, this.length)]);
    return { keys: this.keys.slice(0, 3 * this.length), columns: Object.fromEntries(columns) };
  }

  /** Call it before any row is added. The state is copied. */
  restore({ keys, columns }: SumsState): void {
    for (let at = 0; at < keys.length; at += 3) this.rowOf(keys[at], keys[at + 1], keys[at + 2]);
    for (const [name, values] of Object.entries(columns)) this.column(name).set(values);
  }

  private holds(row: number, a: number, b: number, c: number): boolean {
    const { keys } = this;
    return keys[3 * row] === a && keys[3 * row + 1] === b && keys[3 * row + 2] === c;
  }

  private slotOf(a: number, b: number, c: number): number {
    const { slots } = this;
    const mask = slots.length - 1;
    const hash = Math.imul(a, 0x9e3779b1) ^ Math.imul(b, 0x85ebca6b) ^ Math.imul(c, 0xc2b2ae35);
    let slot = (hash ^ (hash >>> 15)) & mask;
    while (slots[slot] > 0 && !this.holds(slots[slot] - 1, a, b, c)) slot = (slot + 1) & mask;
    return slot;
  }

  private grow(): void {
    const keys = new Int32Array(2 * this.keys.length);
    keys.set(this.keys);
    this.keys = keys;
    this.slots = new Int32Array(2 * this.slots.length);
    for (let row = 0; row < this.length; row++) {
      this.slots[this.slotOf(keys[3 * row], keys[3 * row + 1], keys[3 * row + 2])] = row + 1;
    }
  }
}

/** A small function that meets one type of array is compiled early and stays fast. */
function addTo(sums: Float64Array, rows: Int32Array, values: Float32Array): void {
  for (let index = 0; index < rows.length; index++) sums[rows[index]] += values[index];
}
