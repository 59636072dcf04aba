import { narrowedCodes, type Numbers } from "./accumulator.js";
import { TextNumbering } from "./text-numbering.js";

/** One key. Its numbers are whole, and fit in 32 bits. */
export type Key<N extends string, T extends string> = Record<N, number> & Record<T, string | null>;

/** The keys of many items. A single number, or a text column that is undefined (NULL), holds for them all. */
export type KeyColumns<N extends string, T extends string> = Record<N, Numbers | number> &
  Record<T, { codes: Numbers; values: string[] } | undefined>;

export type SavedKeys<N extends string, T extends string> = Record<N, Numbers> &
  Record<T, { codes: Numbers; values: string[] }>;

const FIRST_CAPACITY = 256;

/**
 * Gives each distinct key a row, numbered in the order in which the keys were first met. A key has named parts, which
 * are numbers or texts. A `Map` would need a string or an object for each lookup.
 */
export class Keys<N extends string = string, T extends string = never> {
  length = 0;
  private capacity = FIRST_CAPACITY;
  private readonly numberings: TextNumbering[];
  /** The parts of each row's key, end to end, with texts as their numbers. */
  private parts: Int32Array;
  /** A hash table with open addressing. A slot holds a row's number plus 1, or 0 where it is free. */
  private slots = new Int32Array(2 * FIRST_CAPACITY);
  /** The key that is being looked up. */
  private readonly wanted: Int32Array;

  constructor(
    private readonly numberNames: readonly N[],
    private readonly textNames: readonly T[] = [],
  ) {
    this.numberings = textNames.map(() => new TextNumbering());
    this.wanted = new Int32Array(numberNames.length + textNames.length);
    this.parts = new Int32Array(this.wanted.length * FIRST_CAPACITY);
  }

  /** Gives the row of this key, and adds one if the key is new. */
  rowOf(key: Key<N, T>): number {
    this.want(key);
    return this.enter();
  }

  /** The row of this key, or -1 where there is none. */
  find(key: Key<N, T>): number {
    this.want(key);
    return this.slots[this.slotOf(this.wanted, 0)] - 1;
  }

  /** Does `rowOf` for each of `count` items. One that `isCounted` turns down gets -1. */
  rowsOf(count: number, keys: KeyColumns<N, T>, isCounted?: (item: number) => boolean): Int32Array {
    const { wanted } = this;
    const texts = this.textNames.map((name, at) => {
      const vector = keys[name];
      return vector ? this.numberings[at].encode({ codes: asCodes(vector.codes), values: vector.values }) : -1;
    });
    // Neighbours along a road mostly share their key, and then need no lookup.
    const rows = new Int32Array(count);
    const varying: number[] = [];
    const columns: Int32Array[] = [];
    [...this.numberNames.map((name): Numbers | number => keys[name]), ...texts].forEach((part, at) => {
      const codes = typeof part === "number" ? Int32Array.of(part) : asCodes(part);
      wanted[at] = codes[0];
      if (isConstant(codes)) return;
      varying.push(at);
      columns.push(codes);
      markChanges(codes, rows);
    });
    if (count > 0 && varying.length === 0 && !isCounted) return rows.fill(this.enter());
    this.enterAll(rows, varying, columns, isCounted);
    return rows;
  }

  keyOf(row: number): Key<N, T> {
    const key: Record<string, number | string | null> = {};
    let at = row * this.wanted.length;
    for (const name of this.numberNames) key[name] = this.parts[at++];
    this.textNames.forEach((name, index) => (key[name] = this.numberings[index].values[this.parts[at++]] ?? null));
    return key as Key<N, T>;
  }

  /** One part of every row's key, as a copy. A text comes as its number. */
  part(name: N | T): Int32Array {
    const { parts, wanted } = this;
    const first = [...this.numberNames, ...this.textNames].indexOf(name);
    const values = new Int32Array(this.length);
    for (let row = 0; row < values.length; row++) values[row] = parts[first + row * wanted.length];
    return values;
  }

  /** The rows, or those that pass a test. */
  rows(test: (row: number) => boolean = () => true): number[] {
    const rows: number[] = [];
    for (let row = 0; row < this.length; row++) if (test(row)) rows.push(row);
    return rows;
  }

  /** The keys of all the rows, as a copy. */
  keyColumns(): SavedKeys<N, T> {
    const narrow = (name: N | T): Numbers => narrowedCodes(this.part(name));
    return Object.fromEntries([
      ...this.numberNames.map((name) => [name, narrow(name)]),
      ...this.textNames.map((name, at) => [name, { codes: narrow(name), values: [...this.numberings[at].values] }]),
    ]);
  }

  private want(key: Key<N, T>): void {
    const { numberNames, textNames, wanted } = this;
    for (let at = 0; at < numberNames.length; at++) wanted[at] = key[numberNames[at]];
    for (let at = 0; at < textNames.length; at++) {
      wanted[numberNames.length + at] = this.numberings[at].numberOf(key[textNames[at]]);
    }
  }

  /** Replaces each of the marks that `markChanges` left in `rows` by the item's row. */
  private enterAll(
    rows: Int32Array,
    varying: number[],
    columns: Int32Array[],
    isCounted?: (item: number) => boolean,
  ): void {
    const { wanted } = this;
    let row = -1;
    for (let item = 0; item < rows.length; item++) {
      if (rows[item] !== 0) row = -1;
      if (isCounted !== undefined && !isCounted(item)) {
        rows[item] = -1;
        continue;
      }
      if (row < 0) {
        for (let at = 0; at < varying.length; at++) wanted[varying[at]] = columns[at][item];
        row = this.enter();
      }
      rows[item] = row;
    }
  }

  private enter(): number {
    const { wanted, parts } = this;
    const slot = this.slotOf(wanted, 0);
    if (this.slots[slot] > 0) return this.slots[slot] - 1;
    for (let at = 0; at < wanted.length; at++) parts[this.length * wanted.length + at] = wanted[at];
    this.slots[slot] = ++this.length;
    if (this.length === this.capacity) this.grow();
    return this.length - 1;
  }

  /** Finds the slot that holds the key at `source[first]`, or else the free one where it belongs. */
  private slotOf(source: Int32Array, first: number): number {
    const { slots, parts } = this;
    const width = this.wanted.length;
    let hash = 0;
    for (let at = 0; at < width; at++) {
      hash = Math.imul(hash ^ source[first + at], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    for (let slot = hash & (slots.length - 1); ; slot = (slot + 1) & (slots.length - 1)) {
      if (slots[slot] === 0) return slot;
      const start = (slots[slot] - 1) * width;
      let same = 0;
      while (same < width && parts[start + same] === source[first + same]) same++;
      if (same === width) return slot;
    }
  }

  private grow(): void {
    const width = this.wanted.length;
    const parts = new Int32Array(width * (this.capacity *= 4));
    parts.set(this.parts);
    this.parts = parts;
    this.slots = new Int32Array(2 * this.capacity);
    for (let row = 0; row < this.length; row++) this.slots[this.slotOf(parts, row * width)] = row + 1;
  }
}

const asCodes = (part: Numbers): Int32Array => (part instanceof Int32Array ? part : new Int32Array(part));

/** Most logs have one handset, operator and technology. Native code compares their bytes many at a time. */
function isConstant({ buffer, byteOffset, byteLength }: Int32Array): boolean {
  const bytes = Buffer.from(buffer, byteOffset, byteLength);
  return byteLength <= 4 || bytes.compare(bytes, 4, byteLength, 0, byteLength - 4) === 0;
}

/** Makes `marks[i]` other than 0 where `part[i]` differs from the value before it. */
function markChanges(part: Int32Array, marks: Int32Array): void {
  for (let item = 1; item < marks.length; item++) marks[item] |= part[item] ^ part[item - 1];
}
