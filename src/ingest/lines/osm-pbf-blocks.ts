import { inflateSync } from "node:zlib";
import { PbfReader } from "pbf";
import { InputError } from "../../domain/errors.js";
import type { Source } from "../source.js";

/** The format's own limits. */
const MAX_HEADER_BYTES = 2 ** 16;
const MAX_BLOCK_BYTES = 2 ** 25;

const KNOWN_FEATURES = ["OsmSchema-V0.6", "DenseNodes"];

/** The numbers of the fields that are read, from OpenStreetMap's `fileformat.proto` and `osmformat.proto`. */
const BLOB_HEADER = { type: 1, size: 3 };
const BLOB = { raw: 1, zlib: 3, otherPackings: [4, 5, 6, 7] };
const REQUIRED_FEATURES = 4;

export function damagedPbf(file: string): InputError {
  return new InputError("is damaged or cut short", { file, remedy: "Download or copy it again." });
}

/**
 * Streams the data blocks of an OSM PBF file. Each comes as a function that unpacks it, so that a later pass can skip
 * those that it has no use for.
 */
export async function* pbfBlocks(source: Source): AsyncIterable<() => Uint8Array> {
  const file = source.name;
  const bytes = new ByteQueue(source);
  try {
    while (await bytes.hasMore()) {
      const headerSize = (await bytes.take(4)).readUInt32BE(0);
      if (headerSize > MAX_HEADER_BYTES) throw damagedPbf(file);
      const header = new PbfReader(await bytes.take(headerSize));
      let type = "";
      let size = 0;
      for (let field; (field = header.nextField());) {
        if (field === BLOB_HEADER.type) type = header.readString();
        else if (field === BLOB_HEADER.size) size = header.readVarint();
      }
      if (size > MAX_BLOCK_BYTES) throw damagedPbf(file);
      const blob = await bytes.take(size);
      if (type === "OSMHeader") checkFeatures(file, unpack(file, blob));
      else if (type === "OSMData") yield () => unpack(file, blob);
      else throw damagedPbf(file);
    }
  } finally {
    await bytes.close();
  }
}

function unpack(file: string, blob: Buffer): Uint8Array {
  const reader = new PbfReader(blob);
  for (let field; (field = reader.nextField());) {
    if (field === BLOB.raw) return reader.readBytes();
    if (field === BLOB.zlib)
      return inflateSync(reader.readBytes(), { maxOutputLength: MAX_BLOCK_BYTES, chunkSize: 2 ** 18 });
    if (BLOB.otherPackings.includes(field)) {
      throw new InputError("is packed with another method than zlib", {
        file,
        remedy: 'Write it again with "osmium cat", which uses zlib.',
      });
    }
  }
  throw damagedPbf(file);
}

/** Refuses a file that needs features which are not read. A history file, for one, holds deleted lines too. */
function checkFeatures(file: string, block: Uint8Array): void {
  const reader = new PbfReader(block);
  for (let field; (field = reader.nextField());) {
    const value = field === REQUIRED_FEATURES ? reader.readString() : undefined;
    if (value === undefined || KNOWN_FEATURES.includes(value)) continue;
    throw new InputError("is not a plain OSM extract", { file, value, remedy: "Give an extract with no history." });
  }
}

/** Hands out a source's bytes in pieces of the sizes asked for. */
class ByteQueue {
  private readonly chunks: AsyncIterator<Uint8Array>;
  private held: Uint8Array = new Uint8Array(0);

  constructor(private readonly source: Source) {
    this.chunks = source.chunks("borrowed")[Symbol.asyncIterator]();
  }

  async hasMore(): Promise<boolean> {
    while (this.held.length === 0) {
      const next = await this.chunks.next();
      if (next.done) return false;
      this.held = next.value;
    }
    return true;
  }

  async take(size: number): Promise<Buffer> {
    const piece = Buffer.allocUnsafe(size);
    for (let filled = 0; filled < size;) {
      if (!(await this.hasMore())) throw damagedPbf(this.source.name);
      const part = this.held.subarray(0, size - filled);
      piece.set(part, filled);
      filled += part.length;
      this.held = this.held.subarray(part.length);
    }
    return piece;
  }

  async close(): Promise<void> {
    await this.chunks.return?.();
  }
}
