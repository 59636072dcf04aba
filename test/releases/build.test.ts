import { execFileSync } from "node:child_process";
import { appendFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { packagePath, programBuild, VERSION } from "../../src/domain/package.js";
import { driveline } from "../support/cli.js";
import { commandOf } from "../support/first-release.js";
import { manifestOf, smallCampaign } from "../support/reports.js";
import { scratch } from "../support/scratch.js";
import { copyOfSources } from "../support/variant.js";

test("the same sources give the same build in another folder, and a changed one shares no stage with it", () => {
  const copy = copyOfSources(join(scratch(), "some other", "folder"));
  const buildCopy = () => {
    execFileSync(process.execPath, ["scripts/build.mjs"], { cwd: copy });
    return commandOf(copy, ["--version"]).stdout.trim();
  };
  expect(buildCopy()).toBe(`${VERSION}+${programBuild()}`);

  appendFileSync(join(copy, "src", "domain", "round.ts"), "globalThis.changed = true;\n");
  const changed = buildCopy();
  expect(changed).not.toContain(programBuild());
  const { options, flags } = smallCampaign();
  commandOf(copy, ["run", ...flags]);
  const theirs = manifestOf(options.out);
  expect(`${VERSION}+${theirs.program_build}`).toBe(changed);
  expect(driveline(["verify", options.out]).stdout).toMatch(/^Another build[^]*figures reproduced/);

  driveline(["run", ...flags]);
  const ours = manifestOf(options.out);
  expect([ours.program_build, ours.stages.filter((key) => theirs.stages.includes(key))]).toEqual([programBuild(), []]);
});

test("package.json pins each library that counts in the build's hash", () => {
  const list = readFileSync(packagePath("dist", "SHA256SUMS"), "utf8");
  const libraries = [...list.matchAll(/ node_modules\/(.+)\/package\.json$/gm)].map(([, name]) => name);
  const { dependencies, optionalDependencies } = JSON.parse(readFileSync(packagePath("package.json"), "utf8"));
  expect(libraries).toContain("piscina");
  for (const name of libraries) expect({ ...dependencies, ...optionalDependencies }[name], name).toMatch(/^\d/);
});
