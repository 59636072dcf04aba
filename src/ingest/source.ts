/** A file that the user gave, or one found in a folder, glob or archive that they gave. */
export interface InputFile {
  /** The absolute path of the file on disk: the archive's, for a packed file. */
  path: string;
  /** The file's path within the archive, one step for each level of packing; empty for a plain file. */
  entry: string[];
  /** The file's own name, with no folder. */
  name: string;
  /** The user named this very file, so it may not be passed over as a stray. */
  named: boolean;
}

/** Bytes to read, unpacked. A reader looks at `name` only to word an error, and at last resort to tell a stray. */
export interface Source {
  name: string;
  /** Starts again from the first byte at each call. Chunks come in any size. */
  chunks(use?: ChunkUse): AsyncIterable<Uint8Array>;
}

/** A `borrowed` chunk may be overwritten by the next, which spares the garbage collector. A `kept` one never is. */
export type ChunkUse = "kept" | "borrowed";

/** A source over bytes in memory. */
export function sourceOf(name: string, content: Uint8Array | string, chunkBytes = 2 ** 20): Source {
  const bytes = typeof content === "string" ? Buffer.from(content) : content;
  return {
    name,
    async *chunks(): AsyncIterable<Uint8Array> {
      for (let start = 0; start < bytes.length; start += chunkBytes) yield bytes.subarray(start, start + chunkBytes);
    },
  };
}

/** Several readers look at a file's start in turn, so the longest that was read is kept. */
const heads = new WeakMap<Source, { bytes: Buffer; asked: number }>();

/** The first `maxBytes` of a source, or all of it where it is shorter. */
export async function readHead(source: Source, maxBytes: number): Promise<Buffer> {
  const known = heads.get(source);
  if (known && known.asked >= maxBytes) return known.bytes.subarray(0, maxBytes);
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of source.chunks("borrowed")) {
    chunks.push(Buffer.from(chunk.subarray(0, maxBytes - size)));
    size += chunk.length;
    if (size >= maxBytes) break;
  }
  const bytes = Buffer.concat(chunks, Math.min(size, maxBytes));
  heads.set(source, { bytes, asked: maxBytes });
  return bytes;
}
