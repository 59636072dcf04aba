/** A bundle's `program/` is the build that made its report, so that Node alone can make the same bytes again. */
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { join, sep } from "node:path";
import { packagePath, PROGRAM_LIST } from "../../domain/package.js";
import { readIfThere } from "../../store/files.js";
import { sha256Of, sha256OfFile } from "../../store/hash.js";
import type { Difference } from "./difference.js";

export const BUNDLED_PROGRAM = "program";

/** Libraries that are too large to pack unless an input needs them. */
const PACKED_ON_DEMAND = ["gdal3.js"];

const LIBRARY_FILE = /^node_modules\/((?:@[^/]+\/)?[^/]+)\/(.+)/;

/** Parses the program's list of files into the SHA-256 of each path. */
function parseList(list: Buffer): Map<string, string> {
  return new Map([...String(list).matchAll(/^([0-9a-f]{64}) {2}(.+)$/gm)].map(([, sha256, path]) => [path, sha256]));
}

/** Where one of the program's files is installed. A library may lie in a `node_modules` further up. */
function installedPath(path: string): string {
  const [, library, rest] = LIBRARY_FILE.exec(path) ?? [];
  const folders = (library && createRequire(packagePath("package.json")).resolve.paths(library)) || [];
  const folder = folders.find((candidate) => existsSync(join(candidate, library, "package.json")));
  return folder ? join(folder, library, rest) : packagePath(path);
}

/** The files to pack: each one's path in `program/`, and where it is installed. */
export function programFiles(librariesUsed: string[]): Map<string, string> {
  const unused = PACKED_ON_DEMAND.filter((library) => !librariesUsed.includes(library));
  const files = new Map([[PROGRAM_LIST, packagePath(PROGRAM_LIST)]]);
  for (const [path, sha256] of parseList(readFileSync(packagePath(PROGRAM_LIST)))) {
    if (unused.includes(LIBRARY_FILE.exec(path)?.[1] ?? "")) continue;
    const file = installedPath(path);
    if (sha256OfFile(file) !== sha256) {
      const message = `${file} is not the file that Driveline was built with, so no bundle was written. Install Driveline again.`;
      throw Object.assign(new Error(message), { syscall: "read" });
    }
    files.set(path, file);
  }
  return files;
}

/** Checks an unpacked bundle's program against the build that its manifest names. It only reads the files. */
export function programDifferences(bundleDir: string, build: string | undefined): Difference[] {
  const dir = join(bundleDir, BUNDLED_PROGRAM);
  if (!existsSync(dir)) return [];
  const named = (path: string, problem: string): Difference[] => [
    { kind: "bundle", name: `${BUNDLED_PROGRAM}/${path}`, problem },
  ];
  const list = readIfThere(join(dir, PROGRAM_LIST));
  if (!list || sha256Of(list) !== build) return named(PROGRAM_LIST, "is not that of the build that made the report");

  const listed = parseList(list).set(PROGRAM_LIST, build);
  const packed = readdirSync(dir, { recursive: true, encoding: "utf8" })
    .filter((path) => statSync(join(dir, path)).isFile())
    .map((path) => path.replaceAll(sep, "/"));
  return [...new Set([...listed.keys(), ...packed.sort()])].flatMap((path) => {
    if (!listed.has(path)) return named(path, "is no part of the build");
    if (packed.includes(path))
      return sha256OfFile(join(dir, path)) === listed.get(path) ? [] : named(path, "has been changed");
    return PACKED_ON_DEMAND.includes(LIBRARY_FILE.exec(path)?.[1] ?? "") ? [] : named(path, "is missing");
  });
}
