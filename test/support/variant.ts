import { execFileSync } from "node:child_process";
import { cpSync, existsSync, readFileSync, realpathSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { packagePath } from "../../src/domain/package.js";
import { scratch } from "./scratch.js";

/** A copy of what the build needs, in a folder of its own. */
export function copyOfSources(copy = scratch()) {
  for (const path of ["src", "scripts", "package.json", "tsconfig.json", "LICENSE"])
    cpSync(packagePath(path), join(copy, path), { recursive: true });
  symlinkSync(realpathSync(packagePath("node_modules")), join(copy, "node_modules"));
  return copy;
}

/** Builds the program with edits `[file in src/, text, its replacement]`, and gives its folder. No text makes a file. */
export function buildVariant(edits) {
  const copy = copyOfSources();
  for (const [file, text, replacement] of edits) {
    const path = join(copy, "src", file);
    const source = existsSync(path) ? readFileSync(path, "utf8") : "";
    if (!source.includes(text)) throw new Error(`${file} does not hold ${text}`);
    writeFileSync(path, source.replace(text, replacement));
  }
  execFileSync(process.execPath, ["scripts/build.mjs"], { cwd: copy });
  return copy;
}
