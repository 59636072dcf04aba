import { existsSync, readdirSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join, relative, sep } from "node:path";
import { InputError } from "../../domain/errors.js";
import { compareText } from "../../domain/order.js";

/** What operating systems and office programs leave beside a user's files. */
const SYSTEM_FILE = /^(\.(?!\.?$)|~\$|(__MACOSX|Thumbs\.db|desktop\.ini|\$RECYCLE\.BIN|System Volume Information)$)/i;

export function isSystemFile(name: string): boolean {
  return SYSTEM_FILE.test(name);
}

export function systemFileNote(name: string): string {
  return `${name}: passed over, as a hidden or system file.`;
}

/** Finds the files on disk that patterns stand for. */
export class FileFinder {
  /** Maps each path to whether the user named that very file. Unreadable paths are kept, so that they are reported. */
  readonly paths = new Map<string, boolean>();
  readonly notes = new Set<string>();
  private readonly visited = new Set<string>();
  private readonly matched = new Set<string>();

  constructor(private readonly skipFolder: (folder: string) => boolean) {}

  async add(pattern: string): Promise<void> {
    if (existsSync(pattern)) {
      if (statSync(pattern).isDirectory()) this.enter(pattern);
      else this.paths.set(pattern, true);
      return;
    }
    // Only what follows the last real folder is a pattern, so that a folder's own name may hold brackets.
    let base = dirname(pattern);
    while (!existsSync(base) && base !== dirname(base)) base = dirname(base);
    const matches = await match(base, relative(base, pattern).split(sep).join("/"));
    if (matches.length === 0) {
      throw new InputError("matches no file or folder", { file: pattern, remedy: "Check the path and its spelling." });
    }
    for (const found of matches.sort(compareText)) this.visitMatch(base, found.split("/").filter(Boolean));
  }

  private visitMatch(folder: string, [step, ...rest]: string[]): void {
    const path = join(folder, step);
    if (rest.length > 0 && !isSystemFile(step)) return this.skipFolder(path) ? undefined : this.visitMatch(path, rest);
    // Through a link, a glob can reach one file by two paths.
    const real = join(realpathSync(folder), step);
    if (!this.matched.has(real)) this.visit(path);
    this.matched.add(real);
  }

  private visit(path: string): void {
    const name = basename(path);
    if (isSystemFile(name)) return void this.notes.add(systemFileNote(name));
    const stats = existsSync(path) ? statSync(path) : undefined;
    if (!stats || stats.isFile()) this.addFound(path);
    else if (!stats.isDirectory()) this.notes.add(`${name}: passed over, as it is not a regular file.`);
    else if (!this.skipFolder(path)) this.enter(path);
  }

  private enter(folder: string): void {
    const real = realpathSync(folder);
    if (this.visited.has(real)) return;
    this.visited.add(real);
    let names: string[];
    try {
      names = readdirSync(folder);
    } catch {
      return this.addFound(folder);
    }
    for (const name of names.sort(compareText)) this.visit(join(folder, name));
  }

  private addFound(path: string): void {
    if (!this.paths.has(path)) this.paths.set(path, false);
  }
}

async function match(cwd: string, pattern: string): Promise<string[]> {
  if (!/[*?[{(]/.test(pattern) || !statSync(cwd).isDirectory()) return [];
  const { glob } = await import("tinyglobby");
  return (await glob(pattern, { cwd, onlyFiles: false, expandDirectories: false })).filter((path) => path !== ".");
}
