// @module-tag full
// Small synthetic inputs in the shape of real files, each with one fault. expected.json gives the right outcome: `args`
// go to `driveline run`, the first row of `sql` must equal `want` within `slack`, and standard error must match `says`.
// With `any_status` a refusal will do.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { packagePath } from "../src/domain/package.js";
import { query } from "../src/store/sql/open-report.js";
import { drivelineHere } from "./support/command.js";
import { scratch } from "./support/scratch.js";

const FOLDER = packagePath("test", "fixtures", "faults");
const CASES = JSON.parse(readFileSync(join(FOLDER, "expected.json"), "utf8"));

for (const { kind, args, sql, want, slack = 0.001, says, any_status: anyStatus } of CASES) {
  const name = `${kind}: ${args.filter((arg) => !arg.startsWith("--")).join(" ")}`;
  test(name, async () => {
    const out = scratch();
    const zone = args.includes("--timezone") ? [] : ["--timezone", "UTC"];
    const { status, stderr } = await drivelineHere(["run", ...args, ...zone, "--out", out], { cwd: FOLDER });
    expect(anyStatus ? [0, 2, 3] : [0], stderr).toContain(status);
    if (says) {
      // A file's name must not stand in for the message.
      const message = args.reduce((text, arg) => text.replaceAll(arg, ""), stderr);
      expect(message).toMatch(new RegExp(says, "i"));
    }
    if (!sql) return;
    const columns = want.map((_, at) => `c${at}`);
    const [row] = await query(out, `SELECT * FROM (${sql}) AS found(${columns})`);
    expect(columns.map((column) => row[column])).toEqual(
      want.map((value) => expect.toSatisfy((found) => found !== null && Math.abs(found - value) <= slack, `${value}`)),
    );
  });
}
