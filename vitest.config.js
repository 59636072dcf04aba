import { availableParallelism } from "node:os";
import { globSync } from "tinyglobby";
import { defaultExclude, defineConfig } from "vitest/config";
import { isQuick, LongFirst } from "./test/runner/sets.js";

const TESTS = "test/**/*.test.ts";

/** Each worker compiles the sources for itself, and past this many the longest file is the limit. */
const MAX_WORKERS = 8;

const NODE_FLAGS = [
  `--import=${new URL("test/runner/register.js", import.meta.url)}`,
  "--enable-source-maps",
  // Every core has a worker, so none is free to help in collecting garbage. It is collected less often instead.
  "--single-threaded-gc",
  "--min-semi-space-size=64",
  "--max-semi-space-size=64",
];

const testFiles = () => globSync(TESTS, { cwd: import.meta.dirname, absolute: true });

const quick = () => ({
  exclude: [...defaultExclude, ...testFiles().filter((path) => !isQuick(path))],
  tagsFilter: ["!full"],
  globalSetup: ["test/runner/temporary-folder.js", "test/runner/stand-ins.js"],
  maxWorkers: Math.min(availableParallelism(), MAX_WORKERS),
});

const full = () => ({
  globalSetup: ["test/runner/temporary-folder.js", "test/runner/current-build.js"],
  // The worker beyond the cores fills the time that others spend waiting for Redis, npm or a browser.
  maxWorkers: Math.min(availableParallelism() + 1, MAX_WORKERS),
  sequence: { sequencer: LongFirst },
});

export default defineConfig(({ mode }) => ({
  test: {
    include: [TESTS],
    testTimeout: 180_000,
    hookTimeout: 180_000,
    expect: { requireAssertions: true },
    tags: [{ name: "full", description: "Left out of `npm run test:quick`: it is slow, or needs dist/." }],
    // A worker keeps its modules from one file to the next, so they are loaded and optimised once.
    isolate: false,
    setupFiles: ["test/runner/each-file.ts"],
    experimental: { viteModuleRunner: false, nodeLoader: false },
    execArgv: NODE_FLAGS,
    ...(mode === "quick" ? quick() : full()),
  },
}));
