/**
 * The pages of a column. The codec is plain JavaScript that is bundled with us, so it gives the same bytes anywhere.
 * (`hysnappy` is faster, but its output depends on what it compressed before.)
 */
import { compress, uncompress } from "snappyjs";
import { encodeStruct, type ThriftReader, type ThriftStruct } from "./thrift.js";

export const PAGE = { data: 0, dictionary: 2 } as const;
export const ENCODING = { plain: 0, runs: 3, deltas: 5, dictionary: 8, byteStreams: 9 } as const;
export const CODEC = { none: 0, snappy: 1 } as const;

export interface Page {
  parts: Uint8Array[];
  size: number;
  uncompressedSize: number;
}

/** PageHeader: 1 type, 2 and 3 the body's size before and after the codec. */
export function encodePage(fields: ThriftStruct, content: Uint8Array[], codec: number): Page {
  const body = codec === CODEC.snappy ? [compress(Buffer.concat(content))] : content;
  const header = encodeStruct({ ...fields, 2: sizeOf(content), 3: sizeOf(body) });
  return {
    parts: [header, ...body],
    size: header.length + sizeOf(body),
    uncompressedSize: header.length + sizeOf(content),
  };
}

/** Reads the page at which `reader` stands, and leaves it at the next. */
export function decodePage(reader: ThriftReader, codec: number): { header: ThriftStruct; body: Uint8Array } {
  const header = reader.struct();
  const stored = reader.bytes.subarray(reader.at, (reader.at += header[3] as number));
  const body = codec === CODEC.snappy ? uncompress(stored) : stored;
  return { header, body };
}

export function sizeOf(parts: readonly Uint8Array[]): number {
  return parts.reduce((size, part) => size + part.length, 0);
}
