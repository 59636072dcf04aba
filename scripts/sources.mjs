// Tells whether dist/ was built from the files as they stand.
import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { globSync } from "tinyglobby";

const ROOT = fileURLToPath(new URL("..", import.meta.url));

/** All that the build reads. npm's record of what it installed stands for the libraries. */
const SOURCES = [
  "src/**",
  "scripts/*.mjs",
  "package.json",
  "tsconfig.json",
  "LICENSE",
  "node_modules/.package-lock.json",
];

/** The build writes the hash of its sources here as its last step, so one that was cut short is stale too. */
export const SOURCES_HASH_FILE = "dist/SOURCES.sha256";

export function hashSources(root = ROOT) {
  const hash = createHash("sha256");
  for (const path of globSync(SOURCES, { cwd: root }).sort()) {
    const bytes = readFileSync(join(root, path));
    hash.update(`${path} ${bytes.length}\n`).update(bytes);
  }
  return hash.digest("hex");
}

export function isBuildCurrent(root = ROOT) {
  const path = join(root, SOURCES_HASH_FILE);
  return existsSync(path) && readFileSync(path, "utf8") === hashSources(root);
}
