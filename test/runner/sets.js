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

/** Runs the quick files last, so that the workers end together even where Vitest has no times from an earlier run. */
export class QuickLast extends BaseSequencer {
  async sort(files) {
    const sorted = await super.sort(files);
    const quick = sorted.filter(({ moduleId }) => isQuick(moduleId));
    return [...sorted.filter((file) => !quick.includes(file)), ...quick];
  }
}
