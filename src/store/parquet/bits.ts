/** Appends bytes as Parquet's encodings need them: as varints, or as values packed low bit first. */
export class BitWriter {
  private readonly bytes: Uint8Array;
  private size = 0;

  constructor(maxBytes: number) {
    this.bytes = Buffer.allocUnsafe(maxBytes);
  }

  byte(value: number): void {
    this.bytes[this.size++] = value;
  }

  varint(value: number): void {
    for (; value >= 128; value = Math.floor(value / 128)) this.byte((value % 128) | 128);
    this.byte(value);
  }

  /** Writes `count` values from `start`, `bits` each. `count` must be a multiple of 8; past the array's end come zeros. */
  pack(values: Int32Array, start: number, count: number, bits: number): void {
    const { bytes } = this;
    const end = Math.min(start + count, values.length);
    const last = this.size + (count * bits) / 8;
    let at = this.size;
    let pending = 0;
    let pendingBits = 0;
    for (let index = start; index < end; index++) {
      const value = values[index];
      pending |= value << pendingBits;
      for (pendingBits += bits; pendingBits >= 8; pending = value >>> (bits - pendingBits)) {
        bytes[at++] = pending;
        pendingBits -= 8;
      }
    }
    for (; at < last; pending = 0) bytes[at++] = pending;
    this.size = last;
  }

  finish(): Uint8Array {
    return this.bytes.subarray(0, this.size);
  }
}

/** The reverse of `pack`: fills `into` from the bytes at `offset`. */
export function unpackBits(bytes: Uint8Array, offset: number, bits: number, into: Int32Array): void {
  const mask = 2 ** bits - 1;
  for (let index = 0, bit = 0; index < into.length; index++, bit += bits) {
    let at = offset + (bit >>> 3);
    let value = bytes[at++] >>> (bit & 7);
    for (let have = 8 - (bit & 7); have < bits; have += 8) value |= bytes[at++] << have;
    into[index] = value & mask;
  }
}

/** How many bits a value below 2^31 needs. */
export function bitsFor(value: number): number {
  return 32 - Math.clz32(value);
}
