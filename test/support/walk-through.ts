import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { expect } from "vitest";
import { scratch } from "./scratch.js";

/** Runs the shell commands of a package's walk-through as they stand, in a new folder. `binFolder` holds `driveline`. */
export function expectWalkThrough(packageFolder, binFolder) {
  const page = readFileSync(join(packageFolder, "docs", "walk-through.md"), "utf8");
  const script = [...page.matchAll(/```sh\n(.*?)```/gs)].map(([, commands]) => commands).join("");
  const cwd = scratch();
  const env = { ...process.env, PACKAGE: packageFolder, PATH: binFolder + delimiter + process.env.PATH };
  const { status, stdout, stderr } = spawnSync("bash", ["-euc", script], { cwd, env, encoding: "utf8" });
  expect(status, stderr).toBe(0);

  expect(stdout).toMatch(/2 overhead lines.*1 underground.*Service is worse within 50 m/s);
  // The sparking tower is the twelfth of the first line, and 11 streets go on to cross the second.
  expect(stdout).toMatch(/\b1\W+way\/1\/12\b/);
  expect(stdout).toMatch(/Unmeasured places: 11\n.*Verified/s);
  const textOf = (...path) => readFileSync(join(cwd, ...path), "utf8");
  expect(textOf("next.gpx")).toContain("<wpt");
  expect(textOf("reports", "index.html")).toContain("all/report.html");
  expect(textOf("reports", "all", "tables", "targets.csv")).toContain("dropped calls");
}
