import { readdirSync, readFileSync, realpathSync } from "node:fs";
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import { codeOf } from "../domain/errors.js";

/** The result of a read, or undefined where there is no such file. */
export function unlessMissing<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (codeOf(error) === "ENOENT" || codeOf(error) === "ENOTDIR") return undefined;
    throw error;
  }
}

export function readIfThere(path: string): Buffer | undefined {
  return unlessMissing(() => readFileSync(path));
}

export function namesIn(folder: string): string[] {
  return unlessMissing(() => readdirSync(folder).sort()) ?? [];
}

/** Lists a folder's names, without those that a desktop or a file system puts into any folder. */
export function usersNamesIn(folder: string): string[] {
  return namesIn(folder).filter((name) => !/^(\.DS_Store|Thumbs\.db|desktop\.ini|lost\+found|\.gitkeep)$/.test(name));
}

/** The absolute path with its symbolic links followed, as far as it exists. */
export function realPath(path: string): string {
  const full = resolve(path);
  const real = unlessMissing(() => realpathSync(full));
  return real ?? (dirname(full) === full ? full : join(realPath(dirname(full)), basename(full)));
}

/** Where a stored relative path leads. A `..` in it starts from the real folder, not from a link to it. */
export function resolveStored(fromFolder: string, path: string): string {
  return resolve(realPath(fromFolder), path);
}

/** A relative path as it is stored: with `/` on every system. */
export function portablePath(fromFolder: string, path: string): string {
  return relative(realPath(fromFolder), realPath(path)).split(sep).join("/") || ".";
}

/** Whether a stored path stays inside the folder that it is relative to. */
export function staysInside(path: unknown): path is string {
  return typeof path === "string" && !/[\\:]/.test(path) && path.split("/").every((step) => !/^\.{0,2}$/.test(step));
}
