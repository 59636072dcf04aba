import type { Random } from "../../domain/random.js";

/** A normal burst: 3 tail bits, 57 of data, a flag, 26 of training, a flag, 57 of data and 3 tail bits. */
export const BURST_BITS = 148;

/** A timeslot, with its guard period. A frame has 8. */
export const SLOT_BITS = 156.25;
export const SLOTS_IN_FRAME = 8;

const TRAINING_START = 61;
const TRAINING = [..."00100101110000100010010111"].map(Number);

/** The indices of the data bits in a burst. Errors are counted only on these. */
export const DATA_BIT_INDICES: readonly number[] = [3, 88].flatMap((start) =>
  Array.from({ length: 57 }, (_, at) => start + at),
);

export function randomBurst(random: Random): Uint8Array {
  const bits = new Uint8Array(BURST_BITS);
  bits.set(TRAINING, TRAINING_START);
  for (const index of DATA_BIT_INDICES) bits[index] = random.uniform() < 0.5 ? 0 : 1;
  return bits;
}
