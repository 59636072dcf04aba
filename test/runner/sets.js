import { existsSync, readFileSync } from "node:fs";
import { dirname, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { BaseSequencer } from "vitest/node";

const TESTS = resolve(fileURLToPath(import.meta.url), "..", "..") + sep;

const STARTS_PROGRAMS = /from "(node:child_process|playwright-core)"/;
const TAGGED_FULL = /^\/\/ @module-tag full\b/m;

/** Whether a test file, or a helper that it imports, starts other programs. */
function startsPrograms(path, seen = new Set()) {
  if (!path.startsWith(TESTS) || seen.has(path) || !existsSync(path)) return false;
  seen.add(path);
  const text = readFileSync(path, "utf8");
  const imported = [...text.matchAll(/from "(\.[^"]*)\.js"/g)].map(([, stem]) => resolve(dirname(path), `${stem}.ts`));
  return STARTS_PROGRAMS.test(text) || imported.some((helper) => startsPrograms(helper, seen));
}

/** A test file is quick unless it starts other programs, or has the line `// @module-tag full`. */
export const isQuick = (path) => !startsPrograms(resolve(path)) && !TAGGED_FULL.test(readFileSync(path, "utf8"));

const rankOf = (path) => (startsPrograms(resolve(path)) ? 0 : isQuick(path) ? 2 : 1);

/**
 * Runs first the files that start programs, and last the quick ones, so that the workers end together even where Vitest
 * has no times from an earlier run.
 */
export class LongFirst extends BaseSequencer {
  async sort(files) {
    const ranks = new Map(files.map((file) => [file, rankOf(file.moduleId)]));
    return (await super.sort(files)).sort((a, b) => ranks.get(a) - ranks.get(b));
  }
}
