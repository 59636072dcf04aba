/** The report in `fixtures/format-1` is one that 0.1.0 made, so these need no build of that release. */
import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { fillOldRules } from "../../src/domain/old-rule.js";
import { packagePath } from "../../src/domain/package.js";
import { CORRECTIONS, withCorrections } from "../../src/pipeline/audit/corrections.js";
import { verify } from "../../src/pipeline/audit/verify.js";
import { recordOf } from "../../src/pipeline/assemble/report-folder.js";
import { resultSettings } from "../../src/pipeline/settings/schema.js";
import { query } from "../../src/store/sql/open-report.js";
import { driveline } from "../support/cli.js";
import { manifestOf } from "../support/reports.js";
import { scratch } from "../support/scratch.js";

function oldReport() {
  const dir = scratch();
  cpSync(packagePath("test", "fixtures", "format-1"), dir, { recursive: true });
  return join(dir, "report");
}

function editManifest(dir, edit) {
  const manifest = manifestOf(dir);
  edit(manifest);
  writeFileSync(join(dir, "manifest.json"), JSON.stringify(manifest));
}

/** Changes an output, and its hash in the manifest to match. */
function forge(dir, path, edit) {
  const honest = readFileSync(join(dir, path), "utf8");
  const forged = edit(honest);
  expect(forged).not.toBe(honest);
  writeFileSync(join(dir, path), forged);
  editManifest(dir, ({ outputs }) =>
    Object.assign(
      outputs.find((file) => file.path === path),
      recordOf(path, forged),
    ),
  );
}

const inJson = (edit) => (text) => {
  const value = JSON.parse(text);
  edit(value);
  return JSON.stringify(value);
};

/** Of the differences that no correction explains. */
const namesOf = async (dir) =>
  (await verify(dir)).differences.filter(({ correction }) => !correction).map(({ name }) => name);

test("verify says first that another build made it, and passes though the wording and the keys differ", () => {
  const dir = oldReport();
  forge(
    dir,
    "report.json",
    inJson((report) => {
      report.exposure.summary = ["Other words."];
      delete report.description.totals.in_zone;
    }),
  );
  const { status, stdout } = driveline(["verify", dir]);
  expect([status, stdout]).toEqual([0, expect.stringMatching(/^Another build made this[^]*figures reproduced/)]);
});

test.each([
  ["description.totals.samples", (report) => report.description.totals.samples++],
  ["inference.headline.verdict", (report) => (report.inference.headline.verdict = "degraded")],
  ["inference.headline.text", (report) => (report.inference.headline.text += " The loss is 17.3 dB.")],
  ["description.totals.invented", (report) => (report.description.totals.invented = 1)],
  ["provenance.logs[1: b.nmf]", (report) => report.provenance.logs.pop()],
])("a forged %s is named, though the manifest was forged to match", async (name, edit) => {
  const dir = oldReport();
  forge(dir, "report.json", inJson(edit));
  expect(await namesOf(dir)).toEqual([name]);
});

test("a forged cell of a table, and a forged map layer, are named", async () => {
  const dir = oldReport();
  forge(dir, "tables/band_stats.csv", (text) => text.replace(",-70,", ",-60,"));
  forge(
    dir,
    "map/lines.geojson",
    inJson(({ features }) => (features[0].properties.voltage_kv = 11)),
  );
  expect(await namesOf(dir)).toEqual([
    expect.stringMatching(/^tables\/band_stats\.csv\[\d+: GSM rxlev_dbm .*\]\.\w+$/),
    "map/lines.geojson.features[0].properties.voltage_kv",
  ]);
});

test("a view is compared by value: other bytes pass, and another value or a lost row is named", async () => {
  const dir = oldReport();
  const honest = join(dir, "store", manifestOf(dir).views[0].files[0].path);
  const rewrite = async (name, select) => {
    const path = `samples/${name}.parquet`;
    await query(dir, `COPY (${select.replace("FILE", `'${honest}'`)}) TO '${join(dir, "store", path)}'`);
    editManifest(dir, ({ views }) => (views[0].files[0] = recordOf(path, readFileSync(join(dir, "store", path)))));
    return (await verify(dir)).differences.map(({ name, problem }) => `${name} ${problem}`);
  };
  expect(await rewrite("reversed", "FROM FILE ORDER BY source_line DESC")).toEqual([]);
  expect(
    await rewrite("changed", "SELECT * REPLACE (if(source_line = 81, -50, rxlev_dbm) AS rxlev_dbm) FROM FILE"),
  ).toEqual([
    expect.stringMatching(
      /^samples\.rxlev_dbm differs in 1 of 101 rows.*a\.nmf, source_line 81.* -50 in the report, and -70/,
    ),
  ]);
  expect(await rewrite("short", "FROM FILE WHERE source_line <> 81")).toEqual([
    "samples has 100 rows in the report, and 101 when rebuilt",
  ]);
});

test("every hash is checked, of the page too, and forged settings show in the figures", async () => {
  const dir = oldReport();
  writeFileSync(join(dir, "report.html"), "Another page");
  rmSync(join(dir, "tables.xlsx"));
  expect(await namesOf(dir)).toEqual(["report.html", "tables.xlsx"]);
  editManifest(dir, ({ settings }) => (settings.analysis.zone_m = 40));
  expect(await namesOf(dir)).toContain("provenance.settings.analysis.zone_m");
});

test("a correction explains only the figures that it touches, on reports older than it, where it applies", () => {
  const correction = { release: "0.10.0", text: "Counts were off.", touches: /samples/, applies: ({ met }) => met };
  const differences = [{ name: "samples" }, { name: "verdict" }];
  const explained = (version, met) =>
    withCorrections({ differences, reported: { provenance: { version } }, met }, [correction]).map(
      (difference) => difference.correction,
    );
  expect(explained("0.9.1", true)).toEqual(["Corrected in 0.10.0: Counts were off.", undefined]);
  expect([...explained("0.10.0", true), ...explained("0.9.1", false)].filter(Boolean)).toEqual([]);
});

test("the manual lists every older method and every correction", () => {
  const page = readFileSync(packagePath("docs", "upgrading.md"), "utf8");
  expect(parse(/```yaml\n([^]*?)```/.exec(page)[1])).toEqual(fillOldRules(resultSettings, {}));
  expect(CORRECTIONS.filter(({ text }) => !page.replace(/\s+/g, " ").includes(text))).toEqual([]);
});
