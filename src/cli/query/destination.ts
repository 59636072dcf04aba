import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { createReadStream, createWriteStream, mkdirSync, realpathSync, renameSync, statSync } from "node:fs";
import { dirname, join, resolve, sep } from "node:path";
import { pipeline } from "node:stream/promises";
import { codeOf, InputError } from "../../domain/errors.js";
import { resolveStored, unlessMissing } from "../../store/files.js";
import { MANIFEST_FILE } from "../../store/manifest.js";
import type { ReportDatabase } from "../../store/sql/database.js";
import { withScratchFile, withTemporary } from "../temporary.js";

/** A result to write: a stream of pieces, or a function that writes a whole new file. */
export type Content = AsyncIterable<string | Uint8Array> | ((path: string) => Promise<void>);

async function print(pieces: AsyncIterable<string | Uint8Array>): Promise<void> {
  for await (const piece of pieces) if (!process.stdout.write(piece)) await once(process.stdout, "drain");
}

/** Refuses a path that cannot take a result, or whose loss would spoil the report. */
export function checkOutput(output: string, dir: string, { manifest, storePath }: ReportDatabase): void {
  const remedy = "Give --output another file name.";
  if (/[/\\]$|^$/.test(output) || unlessMissing(() => statSync(output))?.isDirectory()) {
    throw new InputError("is a folder", { file: output || ".", remedy });
  }
  const real = unlessMissing(() => realpathSync(output));
  const reportFiles = [MANIFEST_FILE, ...manifest.outputs.map(({ path }) => path)];
  if (real?.startsWith(storePath + sep) || reportFiles.some((path) => resolveStored(dir, path) === real)) {
    throw new InputError("is part of the report", { file: output, remedy });
  }
}

/** Writes a file atomically: an existing one is replaced only once the new one is complete. */
async function replaceFile(output: string, content: Content): Promise<void> {
  const target = unlessMissing(() => realpathSync(output)) ?? resolve(output);
  try {
    mkdirSync(dirname(target), { recursive: true });
  } catch (error) {
    if (codeOf(error) !== "EEXIST" && codeOf(error) !== "ENOTDIR") throw error;
    throw new InputError("lies under a file", { file: output, remedy: "Give --output a path in a folder." });
  }
  await withTemporary(join(dirname(target), `.driveline-${randomUUID()}.part`), async (part) => {
    await (typeof content === "function" ? content(part) : pipeline(content, createWriteStream(part)));
    renameSync(part, target);
  });
}

/** Whether a path is a pipe, a device or a file that the shell holds open, which can be written to but not replaced. */
function isPipeOrDevice(path: string): boolean {
  return /^\/dev\/(stdout|stderr|fd\/)/.test(path) || unlessMissing(() => statSync(path))?.isFile() === false;
}

/** Writes to `output`, or to standard output, no faster than it is taken. */
export async function deliver(content: Content, output?: string): Promise<void> {
  if (output !== undefined && !isPipeOrDevice(output)) return replaceFile(output, content);
  if (typeof content !== "function") {
    return output === undefined ? print(content) : pipeline(content, createWriteStream(output, { flags: "a" }));
  }
  await withScratchFile(async (path) => {
    await content(path);
    await deliver(createReadStream(path), output);
  });
}
