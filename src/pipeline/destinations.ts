import { accessSync, constants, existsSync, statSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import { InputError } from "../domain/errors.js";
import type { Disk } from "../store/disk.js";
import { namesIn, unlessMissing } from "../store/files.js";
import { checkStore, isInUse } from "../store/open-store.js";
import { checkReportFolder } from "../store/publish.js";
import { REPORTS_FOLDER } from "../store/store.js";
import type { Plan } from "./settings/plan.js";

/** Refuses, before any work is done, paths that a run must not or cannot write to. */
export function checkDestinations({ out, store, bundle }: Plan): void {
  if ((out + sep).startsWith(store + sep)) {
    throw new InputError("is the store, or lies in it", { file: out, remedy: "Give --out a folder of its own." });
  }
  checkWritable(out, "--out");
  checkWritable(store, "--store");
  checkReportFolder(out);
  checkStore(store);
  if (!bundle) return;
  checkWritable(dirname(bundle), "--bundle");
  if (!/\.zip$/i.test(bundle) || unlessMissing(() => statSync(bundle))?.isDirectory()) {
    throw new InputError("is not the name of a zip file", {
      file: bundle,
      remedy: "Give --bundle a file that ends in .zip.",
    });
  }
}

function checkWritable(folder: string, flag: string): void {
  const nearest =
    missingFolders(folder)
      .map((missing) => dirname(missing))
      .at(-1) ?? folder;
  const remedy = `Give ${flag} a place that you may write to.`;
  if (!statSync(nearest).isDirectory()) throw new InputError("is a file, not a folder", { file: nearest, remedy });
  try {
    accessSync(nearest, constants.W_OK);
  } catch {
    throw new InputError("cannot be written to", { file: nearest, remedy });
  }
}

/** Lists the folder and those of its parents that do not exist yet, deepest first. */
function missingFolders(folder: string): string[] {
  return existsSync(folder) || dirname(folder) === folder ? [] : [folder, ...missingFolders(dirname(folder))];
}

/** Call this before a run. The function it returns removes the store if that run made it and no other has used it. */
export function storeRemoverFor(store: string, disk: Disk): () => void {
  const missing = missingFolders(store);
  const wasEmpty = namesIn(store).length === 0;
  return () => {
    if (!wasEmpty || isInUse(store, disk) || existsSync(join(store, REPORTS_FOLDER))) return;
    for (const name of namesIn(store)) disk.remove(join(store, name));
    for (const folder of missing) if (namesIn(folder).length === 0) disk.remove(folder);
  };
}
