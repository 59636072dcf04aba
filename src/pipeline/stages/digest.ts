import { createHash } from "node:crypto";
import { openSource } from "../../ingest/files/open.js";
import type { InputFile } from "../../ingest/source.js";

export interface Digest {
  sha256: string;
  size_bytes: number;
}

/** Hashes a file's content. A file in an archive is unpacked first. */
export async function digestOf(file: InputFile): Promise<Digest> {
  const hash = createHash("sha256");
  let size = 0;
  for await (const chunk of openSource(file).chunks("borrowed")) {
    hash.update(chunk);
    size += chunk.length;
  }
  return { sha256: hash.digest("hex"), size_bytes: size };
}
