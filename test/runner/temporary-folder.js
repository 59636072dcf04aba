import { accessSync, chmodSync, constants, mkdtempSync, rmSync, statfsSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const MEMORY = "/dev/shm";

/** The installed packages and release 0.1.0 take about half of this. */
const ROOM_BYTES = 4 * 2 ** 30;

const folderIn = (parent) => mkdtempSync(join(parent, "driveline-tests-"));

/** A new folder in memory, unless there is too little room, or programs may not be started from there. */
function folderInMemory() {
  let folder;
  try {
    const { bavail, bsize } = statfsSync(MEMORY);
    if (bavail * bsize < ROOM_BYTES) return undefined;
    folder = folderIn(MEMORY);
    writeFileSync(join(folder, "program"), "", { mode: 0o755 });
    accessSync(join(folder, "program"), constants.X_OK);
    return folder;
  } catch {
    if (folder) rmSync(folder, { recursive: true });
    return undefined;
  }
}

/**
 * Gives the tests, and the programs that they start, a temporary folder of their own. It lies in memory unless TMPDIR
 * names a place: a run syncs each file that it writes, and on a disk that and their removal take longer than the run.
 */
export default function useTemporaryFolder(project) {
  const onDisk = folderIn(tmpdir());
  const folder = (process.env.TMPDIR ? undefined : folderInMemory()) ?? onDisk;
  process.env.TMPDIR = folder;
  project.provide("folderOnDisk", onDisk);
  const forgetReports = () => project.provide("commonReports", mkdtempSync(join(folder, "reports-")));
  forgetReports();
  project.onTestsRerun(forgetReports);
  // Some tests act as another user.
  chmodSync(folder, 0o755);
  // Vitest exits on Ctrl-C without a teardown.
  process.once("exit", () => {
    for (const path of [folder, onDisk]) rmSync(path, { recursive: true, force: true, maxRetries: 3 });
  });
}
