// @module-tag full
import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { packagePath } from "../../src/domain/package.js";
import { drivelineHere } from "../support/command.js";

const PAGE = readFileSync(packagePath("docs", "thesis.md"), "utf8");
const COMMANDS = Array.from(PAGE.matchAll(/`driveline (model [^`]+)`/g), (found) => found[1]);

it("finds every command of the page", () => {
  expect(COMMANDS.length).toBeGreaterThan(20);
  expect(COMMANDS).toHaveLength(PAGE.split("driveline ").length - 1);
});

it.each(COMMANDS)("runs %s", async (command) => {
  const { status, stdout, stderr } = await drivelineHere([...command.split(" "), "--format", "csv"], {
    cwd: packagePath(),
  });
  expect(status, stderr).toBe(0);
  expect(stdout).toMatch(/^[a-z_0-9,]+\r?\n.*\d/);
});
