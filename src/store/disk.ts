import { closeSync, linkSync, mkdirSync, openSync, renameSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { open } from "node:fs/promises";
import { codeOf } from "../domain/errors.js";

/** Every change that a run makes to the store or the report goes through this, so that tests can fail each in turn. */
export interface Disk {
  /** Makes the folder and its parents. */
  makeFolder(path: string): void;
  /** Adds to a file, making it if need be. */
  append(path: string, bytes: Uint8Array | string): void;
  /** Resolves once a file's content, or a folder's list of names, would survive a power cut. */
  sync(path: string): Promise<void>;
  rename(from: string, to: string): void;
  link(existing: string, path: string): void;
  symlink(target: string, path: string): void;
  /** Removes a file or a whole folder, if it is there. */
  remove(path: string): void;
}

/** The error codes of systems that cannot sync a folder, or a file opened for reading. */
const CANNOT_SYNC = ["EISDIR", "EINVAL", "EPERM", "ENOTSUP"];

export const realDisk: Disk = {
  makeFolder: (path) => void mkdirSync(path, { recursive: true }),
  append(path, bytes) {
    const file = openSync(path, "a");
    try {
      writeFileSync(file, bytes);
    } finally {
      closeSync(file);
    }
  },
  async sync(path) {
    let file;
    try {
      file = await open(path, process.platform === "win32" ? "r+" : "r");
      await file.sync();
    } catch (error) {
      if (!CANNOT_SYNC.includes(codeOf(error) ?? "")) throw error;
    } finally {
      await file?.close();
    }
  },
  rename: renameSync,
  link: linkSync,
  symlink: (target, path) => symlinkSync(target, path),
  remove: (path) => rmSync(path, { recursive: true, force: true }),
};

/** This many syncs keep a disk busy, and stay far below any limit on open files. */
const SYNCS_AT_ONCE = 16;

export async function syncAll(disk: Disk, paths: Iterable<string>): Promise<void> {
  const waiting = [...new Set(paths)];
  const drain = async (): Promise<void> => {
    while (waiting.length > 0) await disk.sync(waiting.pop()!);
  };
  await Promise.all(Array.from({ length: SYNCS_AT_ONCE }, drain));
}
