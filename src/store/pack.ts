/**
 * Serialises plain data that holds typed arrays: the length of a JSON text, that text, then the arrays. The same value
 * gives the same bytes, and NaN and the infinities survive.
 */

const ARRAYS = { Float64Array, Float32Array, Int32Array, Uint32Array, Int16Array, Uint16Array, Int8Array, Uint8Array };
type ArrayName = keyof typeof ARRAYS;
const ARRAY_NAMES = Object.keys(ARRAYS) as ArrayName[];

/** Stands in the JSON for what JSON cannot hold. */
type Marker = { $array: ArrayName; offset: number; length: number } | { $number: string };

const padding = (size: number): number => -size & 7;
const PADDINGS = Array.from({ length: 8 }, (_, size) => new Uint8Array(size));

export function pack(value: unknown): Uint8Array[] {
  const arrays: Uint8Array[] = [];
  let offset = 0;
  const json = JSON.stringify(value, (key, item): unknown => {
    if (typeof item === "number") return Number.isFinite(item) ? item : ({ $number: String(item) } satisfies Marker);
    if (item instanceof Map || item instanceof Set)
      throw new TypeError(`Cannot pack the ${item.constructor.name} at ${key}.`);
    if (item?.type === "Buffer") throw new TypeError(`Cannot pack the Buffer at ${key}: give a plain Uint8Array.`);
    if (!ArrayBuffer.isView(item)) return item;
    const name = ARRAY_NAMES.find((name) => item instanceof ARRAYS[name])!;
    const marker: Marker = { $array: name, offset, length: item.byteLength / ARRAYS[name].BYTES_PER_ELEMENT };
    arrays.push(new Uint8Array(item.buffer, item.byteOffset, item.byteLength), PADDINGS[padding(item.byteLength)]);
    offset += item.byteLength + padding(item.byteLength);
    return marker;
  });
  const text = Buffer.from(json);
  return [new Uint8Array(Float64Array.of(text.length).buffer), text, PADDINGS[padding(text.length)], ...arrays];
}

/** Reverses `pack`. The arrays share the memory of `bytes` if it is aligned to 8 bytes. */
export function unpack<Value>(bytes: Uint8Array): Value {
  const { buffer, byteOffset } = bytes.byteOffset % 8 === 0 ? bytes : new Uint8Array(bytes);
  const [textSize] = new Float64Array(buffer, byteOffset, 1);
  const start = byteOffset + 8 + textSize + padding(textSize);
  const restore = (item: unknown): unknown => {
    if (typeof item !== "object" || item === null) return item;
    const marker = item as Marker;
    if ("$number" in marker) return Number(marker.$number);
    if ("$array" in marker)
      return new ARRAYS[marker.$array](buffer as ArrayBuffer, start + marker.offset, marker.length);
    const parent = item as Record<string, unknown>;
    if (Array.isArray(item)) for (let index = 0; index < item.length; index++) item[index] = restore(item[index]);
    else for (const key in parent) parent[key] = restore(parent[key]);
    return item;
  };
  return restore(JSON.parse(Buffer.from(buffer, byteOffset + 8, textSize).toString())) as Value;
}
