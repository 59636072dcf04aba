import { createHash } from "node:crypto";
import { closeSync, openSync, readSync } from "node:fs";
import { unlessMissing } from "./files.js";

export function sha256Of(...parts: (Uint8Array | string)[]): string {
  const hash = createHash("sha256");
  for (const part of parts) hash.update(part);
  return hash.digest("hex");
}

const readBuffer = Buffer.allocUnsafeSlow(2 ** 18);

/** Gives undefined if there is no such file. */
export function sha256OfFile(path: string): string | undefined {
  const file = unlessMissing(() => openSync(path, "r"));
  if (file === undefined) return undefined;
  try {
    const hash = createHash("sha256");
    for (let size = readSync(file, readBuffer); size > 0; size = readSync(file, readBuffer))
      hash.update(readBuffer.subarray(0, size));
    return hash.digest("hex");
  } finally {
    closeSync(file);
  }
}
