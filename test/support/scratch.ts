import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { inject } from "vitest";
import { atFileEnd } from "./clean-up.js";

/** A new folder holding `files` (path → text or bytes), removed when the test file ends. */
export function scratch(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "driveline-test-"));
  atFileEnd(() => rmSync(folder, { recursive: true, force: true }));
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  return folder;
}

/** Puts this test file's folders on a disk. In memory a run writes so fast that a kill lands well after its moment. */
export function scratchOnDisk() {
  const before = process.env.TMPDIR;
  process.env.TMPDIR = inject("folderOnDisk");
  atFileEnd(() => (process.env.TMPDIR = before));
}
