import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

function findRoot(folder: string): string {
  if (existsSync(join(folder, "package.json"))) return folder;
  if (dirname(folder) === folder) throw new Error("Driveline's package.json was not found above its code.");
  return findRoot(dirname(folder));
}

const ROOT = findRoot(dirname(fileURLToPath(import.meta.url)));

/** The path of a file shipped with the package, the same whether the code runs from src/ or dist/. */
export function packagePath(...parts: string[]): string {
  return join(ROOT, ...parts);
}

export const VERSION: string = JSON.parse(readFileSync(packagePath("package.json"), "utf8")).version;

/** The build lists here every file of the program with its hash, in the format of `sha256sum`. */
export const PROGRAM_LIST = "dist/SHA256SUMS";

let buildHash: string | undefined;

/** The SHA-256 of the program's list of files. Any change to the code or to a library that a run loads changes it. */
export function programBuild(): string {
  return (buildHash ??= createHash("sha256")
    .update(readFileSync(packagePath(PROGRAM_LIST)))
    .digest("hex"));
}

/** A version with its build, as Semantic Versioning writes it. Reports of 0.1.0 name no build. */
export function versionWithBuild(version: string, build: string | null): string {
  return build ? `${version}+${build}` : version;
}

/** What `--version` prints. */
export function fullVersion(): string {
  return versionWithBuild(VERSION, programBuild());
}
