import type { NemoRecord } from "./record.js";

const SLOT_BITS = 9;

/** Finds what goes with a record's id from its bytes, so that the id is made a string only when it is first met. */
export class IdCache<Value> {
  /** Each slot holds an id's bytes as two 32-bit words. */
  private readonly ids = new Int32Array(2 << SLOT_BITS).fill(-1);
  private readonly values = new Array<Value | undefined>(1 << SLOT_BITS).fill(undefined);

  constructor(private readonly lookUp: (record: NemoRecord) => Value) {}

  get(record: NemoRecord): Value {
    if (!record.hasShortId()) return this.lookUp(record);
    const low = record.idWord(0);
    const high = record.idWord(1);
    const slot = Math.imul(low ^ Math.imul(high, 31), 0x9e3779b1) >>> (32 - SLOT_BITS);
    if (this.ids[2 * slot] !== low || this.ids[2 * slot + 1] !== high) {
      this.values[slot] = this.lookUp(record);
      this.ids[2 * slot] = low;
      this.ids[2 * slot + 1] = high;
    }
    return this.values[slot]!;
  }
}
