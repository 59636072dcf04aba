import { beforeAll, describe, expect, test } from "vitest";
import { packagePath } from "../../src/domain/package.js";
import { query, run } from "../../src/index.js";
import { commandOf } from "../support/first-release.js";
import { manifestOf } from "../support/reports.js";
import { scratch } from "../support/scratch.js";
import { hasShared, sharedPath } from "../support/shared.js";
import { buildVariant } from "../support/variant.js";

const sample = (name) => packagePath("sample-logs", name);

describe("a program whose batches hold 257 rows", () => {
  let variant;
  beforeAll(() => {
    variant = buildVariant([["ingest/logs/samples-builder.ts", "BATCH_ROWS = 32_768", "BATCH_ROWS = 257"]]);
  });

  async function expectSameReport(inputs) {
    const [usual, small] = [scratch(), scratch()];
    await run({ ...inputs, out: usual, jobs: 1 });
    const flags = Object.entries({ ...inputs, out: small }).flatMap(([key, paths]) => [`--${key}`, paths].flat());
    const { status, stderr } = commandOf(variant, ["run", ...flags, "--jobs", "1"]);
    expect(status, stderr).toBe(0);

    const filesOf = (dir) => manifestOf(dir).outputs.filter(({ path }) => path !== "views.sql");
    expect(filesOf(small)).toEqual(filesOf(usual));
    const digest = "SELECT count(*) n, bit_xor(hash(samples))::TEXT digest FROM samples";
    expect(await query(small, digest)).toEqual(await query(usual, digest));
    // The stored files differ, or the size was not varied.
    expect(manifestOf(small).views[0].files).not.toEqual(manifestOf(usual).views[0].files);
  }

  test("writes the same bytes for the sample", async () => {
    await expectSameReport({ logs: sample("logs"), lines: sample("lines.geojson"), sites: sample("sites.csv") });
  });

  test.skipIf(!hasShared)("writes the same bytes for real drives, short and long", async () => {
    const logs = [
      ...["B_2019.11.21_07.59.06.csv", "B_2020.02.14_07.29.00.csv"].map((name) =>
        sharedPath("data", "cork", "logs", name),
      ),
      sharedPath("data", "us-west", "tmobile-2022-08-11.csv.gz"),
      sharedPath("data", "nemo", "logs"),
    ];
    await expectSameReport({ logs, lines: sharedPath("data", "cork", "lines") });
  });
});
