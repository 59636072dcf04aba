import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { packagePath } from "../../src/domain/package.js";
import { driveline } from "../support/cli.js";

const PAGE = readFileSync(packagePath("docs", "thesis.md"), "utf8");
const COMMANDS = Array.from(PAGE.matchAll(/`driveline (model [^`]+)`/g), (found) => found[1]);

it("finds every command of the page", () => {
  expect(COMMANDS.length).toBeGreaterThan(20);
  expect(COMMANDS).toHaveLength(PAGE.split("driveline ").length - 1);
});

it.each(COMMANDS)("runs %s", (command) => {
  const { status, stdout, stderr } = driveline([...command.split(" "), "--format", "csv"], { cwd: packagePath() });
  expect(status, stderr).toBe(0);
  expect(stdout).toMatch(/^[a-z_0-9,]+\r?\n.*\d/);
});
