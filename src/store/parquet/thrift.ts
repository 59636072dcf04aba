/** The part of Thrift's compact protocol that Parquet's headers and footer need. */

const TYPE = { true: 1, false: 2, i32: 5, i64: 6, binary: 8, list: 9, struct: 12 } as const;

/** A number is an i32; a bigint an i64; a string or bytes a binary. */
export type ThriftValue = boolean | number | bigint | string | Uint8Array | ThriftValue[] | ThriftStruct;

/** Maps each field's id to its value. */
export interface ThriftStruct {
  [id: number]: ThriftValue | undefined;
}

function pushVarint(out: number[], value: number): void {
  for (; value >= 128; value = Math.floor(value / 128)) out.push((value % 128) | 128);
  out.push(value);
}

function typeOf(value: ThriftValue): number {
  if (typeof value === "boolean") return value ? TYPE.true : TYPE.false;
  if (typeof value === "number") return TYPE.i32;
  if (typeof value === "bigint") return TYPE.i64;
  if (typeof value === "string" || value instanceof Uint8Array) return TYPE.binary;
  return Array.isArray(value) ? TYPE.list : TYPE.struct;
}

/** Integers must not be negative, and a struct's ids must lie within 15 of each other, as all of Parquet's do. */
function pushValue(out: number[], value: ThriftValue): void {
  if (typeof value === "boolean") return; // a field's type says it all
  if (typeof value === "number" || typeof value === "bigint") return pushVarint(out, 2 * Number(value));
  if (typeof value === "string") return pushValue(out, Buffer.from(value));
  if (value instanceof Uint8Array) {
    pushVarint(out, value.length);
    for (const byte of value) out.push(byte);
  } else if (Array.isArray(value)) {
    out.push((Math.min(value.length, 15) << 4) | (value.length > 0 ? typeOf(value[0]) : TYPE.struct));
    if (value.length >= 15) pushVarint(out, value.length);
    for (const item of value) pushValue(out, item);
  } else {
    let lastId = 0;
    for (const id in value) {
      const field = value[id];
      if (field === undefined) continue;
      out.push(((Number(id) - lastId) << 4) | typeOf(field));
      pushValue(out, field);
      lastId = Number(id);
    }
    out.push(0);
  }
}

export function encodeStruct(struct: ThriftStruct): Uint8Array {
  const out: number[] = [];
  pushValue(out, struct);
  return new Uint8Array(out);
}

/** Reads what `encodeStruct` wrote. Both kinds of integer come back as numbers, and text as bytes. */
export class ThriftReader {
  constructor(
    readonly bytes: Uint8Array,
    public at: number,
  ) {}

  varint(): number {
    let value = 0;
    for (let scale = 1; ; scale *= 128) {
      const byte = this.bytes[this.at++];
      value += (byte & 127) * scale;
      if (!(byte >= 128)) return value;
    }
  }

  struct(): ThriftStruct {
    const struct: ThriftStruct = {};
    for (let id = 0, header = this.bytes[this.at++]; header > 0; header = this.bytes[this.at++]) {
      id += header >> 4;
      struct[id] = this.value(header & 15);
    }
    return struct;
  }

  private value(type: number): ThriftValue {
    if (type === TYPE.true || type === TYPE.false) return type === TYPE.true;
    if (type === TYPE.i32 || type === TYPE.i64) return this.varint() / 2;
    if (type === TYPE.struct) return this.struct();
    if (type === TYPE.binary) {
      const length = this.varint();
      return this.bytes.subarray(this.at, (this.at += length));
    }
    const header = this.bytes[this.at++];
    return Array.from({ length: header >> 4 === 15 ? this.varint() : header >> 4 }, () => this.value(header & 15));
  }
}
