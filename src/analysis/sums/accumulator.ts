/** 32 bits keep about seven digits, which is enough for one log. A merge is saved in 64, so that it resumes exactly. */
export type Precision = 32 | 64;

/** What holds the tally of one log or of many. To restore one, merge what it saved into an empty one. */
export interface Accumulator<Saved = unknown> {
  /** Gives plain data that `pack` can store, and that later changes leave as it is. */
  save(precision?: Precision): Saved;
  merge(saved: Saved): unknown;
}

export type Numbers = Int8Array | Int16Array | Int32Array | Float32Array | Float64Array;

/** Copies numbers into the narrowest array that holds them. Most columns are small counts. */
export function narrowed(values: Float64Array, precision: Precision = 64): Numbers {
  for (let index = 0; index < values.length; index++) {
    if ((values[index] | 0) !== values[index]) return precision === 32 ? new Float32Array(values) : values.slice();
  }
  return narrowedCodes(new Int32Array(values));
}

/** As `narrowed`, but it may give back the same array. */
export function narrowedCodes(codes: Int32Array): Numbers {
  let bits = 0;
  for (let index = 0; index < codes.length; index++) bits |= codes[index] ^ (codes[index] >> 31);
  return bits < 2 ** 7 ? new Int8Array(codes) : bits < 2 ** 15 ? new Int16Array(codes) : codes;
}
