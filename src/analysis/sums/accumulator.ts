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
  let bits = 0;
  for (let index = 0; index < values.length; index++) {
    const whole = values[index] | 0;
    if (whole !== values[index]) return precision === 32 ? new Float32Array(values) : values.slice();
    bits |= whole ^ (whole >> 31);
  }
  return new (bits < 2 ** 7 ? Int8Array : bits < 2 ** 15 ? Int16Array : Int32Array)(values);
}
