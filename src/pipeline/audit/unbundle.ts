import { createWriteStream, mkdirSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { pipeline } from "node:stream/promises";
import { InputError } from "../../domain/errors.js";
import { asReadError, listArchive, packingOf } from "../../ingest/files/archive.js";
import { onDisk, partOf } from "../../ingest/files/content.js";
import { signatureOf } from "../../ingest/files/open.js";
import { staysInside } from "../../store/files.js";
import { MANIFEST_FILE, readManifest } from "../../store/manifest.js";
import { BUNDLED_REPORT } from "./bundle.js";
import type { Difference } from "./difference.js";
import { programDifferences } from "./program.js";

/** Unpacks a bundle into a folder. Gives its report's folder, and the entries that were damaged or changed. */
export async function unbundle(file: string, into: string): Promise<{ dir: string; damaged: Difference[] }> {
  const { size } = statSync(file);
  const name = basename(file);
  const content = partOf(onDisk(file, size), 0, size);
  const notBundle = new InputError("is not a bundle", {
    file,
    remedy: "Name a report's folder, or the file that `run --bundle` wrote.",
  });
  if (packingOf(name, await signatureOf(name, content)) !== "zip") throw notBundle;
  const members = await listArchive(name, content, "zip", { name, size }).catch((error) => {
    throw asReadError(name, error);
  });
  if (!members.has(`${BUNDLED_REPORT}/${MANIFEST_FILE}`)) throw notBundle;

  const damaged: Difference[] = [];
  for (const [path, member] of members) {
    if (!staysInside(path))
      throw new InputError("has an entry that leads out of it", {
        file,
        value: path,
        remedy: "Ask for the bundle again.",
      });
    mkdirSync(dirname(join(into, path)), { recursive: true });
    try {
      await pipeline(member.content.chunks(), createWriteStream(join(into, path)));
    } catch (error) {
      if (error instanceof Error && "syscall" in error) throw error;
      damaged.push({ kind: "bundle", name: path, problem: asReadError(path, error).problem });
    }
  }
  const dir = join(into, BUNDLED_REPORT);
  return { dir, damaged: damaged.concat(programDifferences(into, (await readManifest(dir)).program_build)) };
}
