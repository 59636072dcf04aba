import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { packagePath } from "../../src/domain/package.js";
import { readExamples } from "../../src/explorer/examples.js";
import { compareReports } from "../../src/report/compare/compare-reports.js";
import { openReport } from "../../src/store/sql/open-report.js";
import { openPage, skipBrowser } from "../support/browser.js";
import { drivelineHere } from "../support/command.js";
import { sampleReport } from "../support/common-reports.js";
import { runInPage, settled, startExplorer } from "../support/explorer.js";
import { scratch } from "../support/scratch.js";

const truth = JSON.parse(readFileSync(packagePath("sample-logs", "truth.json"), "utf8"));
const examples = readExamples();
let dir, report;

beforeAll(async () => {
  dir = (await sampleReport()).out;
  report = await openReport(dir);
});
afterAll(() => report?.close());

const total = (rows, column) => rows.reduce((sum, row) => sum + row[column], 0);
const expectNearZoneCount = (count) => expect(Math.abs(count / truth.reports_in_zone - 1)).toBeLessThan(0.02);
const linesOf = (log) => readFileSync(packagePath("sample-logs", "logs", log), "latin1").split("\n");

function expectPlantedLoss({ low, high, verdict }) {
  expect([low < truth.effect_db, truth.effect_db < high, verdict]).toEqual([true, true, "degraded"]);
}

/** What the simulator planted and counted, for each question in turn. */
const CHECKS = [
  (rows) => expectPlantedLoss(rows.find(({ metric }) => metric === "rxlev_dbm")),
  (rows) => {
    expect(rows.map(({ band }) => band)).toEqual(["0-20", "20-50", "50-100", "100-200", "200-500", "500+"]);
    expect(total(rows, "samples")).toBe(truth.reports);
    expectNearZoneCount(total(rows.slice(0, 2), "samples"));
  },
  (rows) => {
    expect(rows.map(({ from_m }) => from_m)).toEqual([...Array(30).keys()].map((step) => 10 * step));
    expectNearZoneCount(total(rows.slice(0, 5), "samples"));
    const loss = (total(rows.slice(0, 5), "rxlev_dbm") - total(rows.slice(5, 10), "rxlev_dbm")) / 5;
    expect(Math.abs(loss - truth.effect_db)).toBeLessThan(1.5);
    expect(rows.slice(1, 10).every(({ b_ut }, before) => b_ut < rows[before].b_ut)).toBe(true);
  },
  (rows) => {
    expect(rows.map(({ mode }) => mode).sort()).toEqual(["dedicated", "idle"]);
    rows.forEach(expectPlantedLoss);
  },
  ([first]) => expect(first).toMatchObject({ place: `at tower ${truth.sparking_tower}`, class: "suspected_coupling" }),
  (rows) => {
    expect(rows.every(({ rxqual, rxlev_dbm }) => rxqual >= 4 && rxlev_dbm >= -85)).toBe(true);
    for (const { log, source_line, rxlev_dbm } of [rows[0], rows.at(-1)]) {
      expect(linesOf(log)[source_line - 1]).toMatch(new RegExp(`^CELLMEAS,.*,${rxlev_dbm}\\.0,`));
    }
  },
  (rows) =>
    expect(rows.slice(0, 3).find(({ tower_id }) => tower_id === truth.sparking_tower).bad_pct).toBeGreaterThan(50),
  (rows) => {
    expect(rows).toHaveLength(truth.call_drops);
    expect(rows.every(({ rxqual }) => rxqual >= 4)).toBe(true);
  },
  (rows) => expectNearZoneCount(total(rows, "samples")),
  (rows) => {
    expect([rows.length, total(rows, "samples"), total(rows, "rejected")]).toEqual([truth.logs, truth.reports, 0]);
  },
];

describe("docs/queries.md", () => {
  test("has ten questions, and names every view", () => {
    expect(examples).toHaveLength(CHECKS.length);
    const page = readFileSync(packagePath("docs", "queries.md"), "utf8");
    expect(report.views.map(({ name }) => name).filter((name) => !page.includes(`\`${name}\``))).toEqual([]);
  });

  test.each(examples.map(({ question, sql }, at) => [question, sql, CHECKS[at]]))("%s", async (_, sql, check) => {
    check(await report.query(sql));
  });

  test("views.sql opens the store in a plain DuckDB, from the report's folder", () => {
    const script = `(async () => {
      const db = await require(${JSON.stringify(packagePath("node_modules", "@duckdb", "node-api"))}).DuckDBConnection.create();
      await db.run(require("fs").readFileSync("views.sql", "utf8"));
      console.log(String((await db.runAndReadAll("SELECT count(band) FROM samples")).getRows()));
    })()`;
    expect(spawnSync(process.execPath, ["-e", script], { cwd: dir, encoding: "utf8" }).stdout).toBe(
      `${truth.reports}\n`,
    );
  });
});

test("a comparison with the second scenario alone finds the sparking tower not driven again", async () => {
  const later = scratch();
  const logs = packagePath("sample-logs", "logs", "*scenario-2-dedicated-1*");
  await drivelineHere(["run", packagePath("pipelines", "sample.yaml"), "--logs", logs, "--out", later]);
  const { findings, inputs } = await compareReports(dir, later);
  expect(findings[0]).toMatchObject({ place: `at tower ${truth.sparking_tower}`, change: "not_driven_again" });
  expect(findings.filter(({ change }) => change === "unchanged").length).toBeGreaterThan(0);
  expect(inputs.map(({ change }) => change)).toEqual(Array(truth.logs - 1).fill("removed"));
});

test.skipIf(skipBrowser)("the explorer runs every example, and maps the power line", async () => {
  const { url, stop } = await startExplorer(dir);
  try {
    const { page, errors, outsideRequests } = await openPage(url);
    await settled(page);
    for (const { question, sql } of examples) {
      await page.getByRole("button", { name: question }).click();
      expect(await settled(page)).toMatch(new RegExp(`^${(await report.query(sql)).length} rows? in`));
    }
    await page.getByRole("button", { name: examples[4].question }).click();
    await settled(page);
    await page.getByRole("button", { name: "Map", exact: true }).click();
    expect(await page.textContent("#result")).toContain("Power lines are dashed");
    await page.getByRole("button", { name: "Table", exact: true }).click();
    const ofBins = "SELECT count(*) AS bins, round(sum(length_m) / 1000, 2) AS km FROM bins";
    const [published] = await report.query("SELECT sum(bins) AS bins, round(sum(km), 2) AS km FROM band_fields");
    expect(await runInPage(page, ofBins)).toEqual([Object.values(published).map(String)]);
    expect([errors, outsideRequests]).toEqual([[], []]);
  } finally {
    await stop();
  }
});
