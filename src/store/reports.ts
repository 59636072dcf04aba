/** A store knows the reports that rest on it, so that `gc` can tell what they need. */
import { dirname, join } from "node:path";
import { namesIn, portablePath, readIfThere, resolveStored, usersNamesIn } from "./files.js";
import { sha256Of } from "./hash.js";
import { isReportFolder } from "./publish.js";
import { REPORTS_FOLDER, type Store } from "./store.js";

/** Notes a report's folder, before it is published. Gives the note's path in the store. */
export function registerReport(store: Store, dir: string): string {
  const { path, entry, isThere } = noteOf(store, dir);
  if (!isThere) store.write(entry, path);
  return entry;
}

/** Whether the store knows this report. If not, it was written to another store, or before this one was emptied. */
export function isRegistered(store: Store, dir: string): boolean {
  return noteOf(store, dir).isThere;
}

function noteOf(store: Store, dir: string): { path: string; entry: string; isThere: boolean } {
  const path = portablePath(store.dir, dir);
  const entry = `${REPORTS_FOLDER}/${sha256Of(path)}`;
  return { path, entry, isThere: String(readIfThere(join(store.dir, entry))) === path };
}

export interface ReportFolders {
  /** The folders that hold a report, though it may belong to another store. */
  readable: string[];
  /** The folders that could not be read, and may hold a report of this store. */
  unreadable: string[];
}

/** Looks in the folders where reports were written, and beside them, where one may have been copied or renamed to. */
export function findReportFolders(storeDir: string): ReportFolders {
  const noted = namesIn(join(storeDir, REPORTS_FOLDER)).map((name) =>
    resolveStored(storeDir, String(readIfThere(join(storeDir, REPORTS_FOLDER, name)))),
  );
  const holder = resolveStored(storeDir, "..");
  const parents = [...new Set([holder, ...noted.filter((dir) => dir !== holder).map((dir) => dirname(dir))])];
  const namesByParent = new Map(parents.map((parent) => [parent, unlessUnreadable(() => usersNamesIn(parent))]));
  const beside = parents.flatMap((parent) => (namesByParent.get(parent) ?? []).map((name) => join(parent, name)));
  const isReport = new Map(
    [...new Set([holder, ...noted, ...beside])].map((dir) => [dir, unlessUnreadable(() => isReportFolder(dir))]),
  );

  // A neighbour that cannot be read is taken for somebody else's, unless a report has gone from beside it.
  const leftByReport = new Set(noted.filter((dir) => isReport.get(dir) === false).map((dir) => dirname(dir)));
  const folders = [...isReport.keys()];
  return {
    readable: folders.filter((dir) => isReport.get(dir)),
    unreadable: [
      ...parents.filter((parent) => !namesByParent.get(parent) && leftByReport.has(parent)),
      ...folders.filter(
        (dir) => isReport.get(dir) === undefined && (noted.includes(dir) || leftByReport.has(dirname(dir))),
      ),
    ],
  };
}

/** Gives undefined if the system refuses the read, as with no permission, a stale mount or a failing disk. */
function unlessUnreadable<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof Error && "syscall" in error) return undefined;
    throw error;
  }
}
