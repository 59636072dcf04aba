import { closeSync, openSync, readSync } from "node:fs";
import { InputError } from "../../domain/errors.js";
import type { ChunkUse, Source } from "../source.js";
import { MAX_HELD_BYTES } from "./limits.js";

const CHUNK_BYTES = 2 ** 20;
const BORROWED_BYTES = 2 ** 18;

/** Bytes that can be read from their start: a file, or something packed in one. */
export interface Content {
  /** `chunkBytes` is a hint, which spares the work of unpacking much where little is wanted. */
  chunks(chunkBytes?: number, use?: ChunkUse): AsyncIterable<Uint8Array>;
  /** Present where any part can be read without reading what lies before it. */
  seekable?: Seekable;
}

export interface Seekable {
  size: number;
  range(start: number, end: number, chunkBytes?: number, use?: ChunkUse): AsyncIterable<Uint8Array>;
}

/** One file of an archive. */
export interface Member {
  /** Its path in the archive. It is only ever a label: nothing is written under it. */
  path: string;
  /** The unpacked size that the archive declares; 0 where it declares none. */
  size: number;
  content: Content;
}

export function partOf(whole: Seekable, from: number, size: number): Content {
  const range: Seekable["range"] = (start, end, chunkBytes, use) =>
    whole.range(from + start, from + Math.min(end, size), chunkBytes, use);
  return { chunks: (chunkBytes, use) => range(0, size, chunkBytes, use), seekable: { size, range } };
}

/** The first `size` bytes of a file. It is open only while it is being read, and reads bypass the thread pool. */
export function onDisk(path: string, size: number): Seekable {
  return {
    size,
    async *range(start, end, chunkBytes = CHUNK_BYTES, use = "kept"): AsyncIterable<Uint8Array> {
      const lent = use === "borrowed" ? Buffer.allocUnsafeSlow(BORROWED_BYTES) : undefined;
      const descriptor = openSync(path, "r");
      try {
        for (let at = start; at < Math.min(end, size);) {
          const wanted = Math.min(lent?.length ?? chunkBytes, end - at, size - at);
          const chunk = lent ?? Buffer.allocUnsafeSlow(wanted);
          const bytesRead = readSync(descriptor, chunk, 0, wanted, at);
          if (bytesRead === 0) return;
          at += bytesRead;
          yield chunk.subarray(0, bytesRead);
        }
      } finally {
        closeSync(descriptor);
      }
    },
  };
}

export function inMemory(bytes: Buffer): Seekable {
  return {
    size: bytes.length,
    async *range(start, end, chunkBytes = CHUNK_BYTES): AsyncIterable<Uint8Array> {
      for (let at = start; at < Math.min(end, bytes.length); at += chunkBytes) {
        yield Buffer.copyBytesFrom(bytes, at, Math.min(chunkBytes, end - at));
      }
    },
  };
}

/** All of a source, for a format that cannot be read as a stream. */
export async function readWhole(source: Source, remedy = "Split it into smaller files."): Promise<Buffer> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of source.chunks()) {
    chunks.push(chunk);
    size += chunk.length;
    if (size > MAX_HELD_BYTES) {
      const problem = `has to be held in memory, and is larger than ${MAX_HELD_BYTES / 2 ** 20} MiB`;
      throw new InputError(problem, { file: source.name, remedy });
    }
  }
  return Buffer.concat(chunks, size);
}
