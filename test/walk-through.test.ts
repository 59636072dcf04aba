import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { packagePath } from "../src/domain/package.js";
import { CLI } from "./support/cli.js";
import { sampleExtract } from "./support/sample-extract.js";
import { scratch } from "./support/scratch.js";
import { expectWalkThrough } from "./support/walk-through.js";

test("the walk-through's commands do what it says", () => {
  const bin = scratch();
  symlinkSync(CLI, join(bin, "driveline"));
  expectWalkThrough(packagePath(), bin);
});

test("its extract is that of the simulator (npm run sample)", () => {
  expect(readFileSync(packagePath("examples", "area.osm"), "utf8")).toBe(sampleExtract());
});
