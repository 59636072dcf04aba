/** Radio values repeat; positions do not. Past this many distinct values a column gets no dictionary. */
const MAX_SIZE = 2048;
const SLOT_BITS = 13;

const slots = new Int16Array(2 ** SLOT_BITS);
const distinct = new Float64Array(MAX_SIZE);

/** Fills in each value's code, and gives the distinct values, which last until the next call; undefined if too many. */
export function findDistinct(values: Float64Array, codes: Int32Array): Float64Array | undefined {
  const words = new Int32Array(values.buffer, values.byteOffset, 2 * values.length);
  let size = 0;
  slots.fill(-1);
  for (let index = 0, last = NaN, code = 0; index < values.length; index++) {
    const value = values[index];
    if (value !== last) {
      let slot = Math.imul(words[2 * index] ^ words[2 * index + 1], 0x9e3779b1) >>> (32 - SLOT_BITS);
      while (slots[slot] >= 0 && distinct[slots[slot]] !== value) slot = (slot + 1) & (2 ** SLOT_BITS - 1);
      if (slots[slot] < 0) {
        if (size === MAX_SIZE) return undefined;
        distinct[size] = value;
        slots[slot] = size++;
      }
      code = slots[slot];
      last = value;
    }
    codes[index] = code;
  }
  return distinct.subarray(0, size);
}
