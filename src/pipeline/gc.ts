import { statSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../domain/errors.js";
import { realDisk } from "../store/disk.js";
import { namesIn, realPath, resolveStored } from "../store/files.js";
import { type Manifest, readManifest } from "../store/manifest.js";
import { DATA_FOLDERS, isStore, withStore } from "../store/open-store.js";
import { isReportFolder } from "../store/publish.js";
import { findReportFolders } from "../store/reports.js";
import { STAGES_FOLDER, type Store } from "../store/store.js";

/** These stages' records are tiny, and let a run skip a log of other days without reading it again. */
const STAGES_ALWAYS_KEPT = ["digest", "read", "days"];

export interface GcOptions {
  /** Only say what would be removed. */
  dryRun?: boolean;
  /** Reports to keep that the store cannot know of, because they were moved by hand. */
  keep?: string[];
  /** Folders that cannot be read, and hold no report of this store. */
  ignore?: string[];
}

export interface GcResult {
  store: string;
  /** The folders of the reports whose files were kept. */
  reports: string[];
  /** Folders that may hold a report of the store, but could not be read. With any, nothing is removed. */
  unreadable: string[];
  /** The paths removed, relative to the store. */
  removed: string[];
  removed_bytes: number;
  dry_run: boolean;
}

/** Removes from a store what none of its reports needs. `dir` is the store, or a report on it. It waits for runs. */
export async function gc(dir: string, { dryRun = false, keep = [], ignore = [] }: GcOptions = {}): Promise<GcResult> {
  const storeDir = isStore(dir) ? realPath(dir) : await storeOf(dir);
  const named = [...keep, ...(isStore(dir) ? [] : [dir])].map((folder) => realPath(folder));
  for (const folder of named) await readManifest(folder);

  return withStore(storeDir, "gc", realDisk, async (store) => {
    const folders = findReportFolders(storeDir);
    const unreadable = folders.unreadable.filter((folder) => !ignore.some((path) => realPath(path) === folder));
    const reports = new Map<string, Manifest>();
    for (const folder of new Set([...named, ...folders.readable])) {
      const manifest = await readManifest(folder);
      if (named.includes(folder) || realPath(resolveStored(folder, manifest.store)) === storeDir)
        reports.set(folder, manifest);
    }
    const needed = new Set([...reports.values()].flatMap((manifest) => pathsNeededBy(manifest, store)));
    const stages = namesIn(join(storeDir, STAGES_FOLDER)).filter((stage) => !STAGES_ALWAYS_KEPT.includes(stage));
    const removed = [...stages.map((stage) => `${STAGES_FOLDER}/${stage}`), ...DATA_FOLDERS]
      .flatMap((folder) => namesIn(join(storeDir, folder)).map((name) => `${folder}/${name}`))
      .filter((path) => unreadable.length === 0 && !needed.has(path));
    const bytes = removed.reduce((sum, path) => sum + statSync(join(storeDir, path)).size, 0);
    if (!dryRun) for (const path of removed) realDisk.remove(join(storeDir, path));
    return {
      store: storeDir,
      reports: [...reports.keys()].sort(),
      unreadable,
      removed,
      removed_bytes: bytes,
      dry_run: dryRun,
    };
  });
}

async function storeOf(dir: string): Promise<string> {
  if (!isReportFolder(dir))
    throw new InputError("is neither a store nor a report", { file: dir, remedy: "Name one of them." });
  const store = realPath(resolveStored(dir, (await readManifest(dir)).store));
  if (isStore(store)) return store;
  throw new InputError("is not there, or is not a store", { file: store, remedy: "Name the store's own folder." });
}

/** Lists the paths in the store that a report depends on. */
function pathsNeededBy({ views, stages }: Manifest, store: Store): string[] {
  const files = [
    ...views.flatMap((view) => view.files),
    ...stages.flatMap((key) => Object.values(store.recall(key)?.files ?? {})),
  ];
  return [...files.map((file) => file!.path), ...stages.map((key) => `${STAGES_FOLDER}/${key}`)];
}
