import { join } from "node:path";
import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
import { SAMPLES } from "../../src/domain/sample.js";
import { openPage, skipBrowser } from "../support/browser.js";
import { driveline } from "../support/cli.js";
import { downloadedCsv, runInPage, serveFolder, settled, startExplorer } from "../support/explorer.js";
import { scratch } from "../support/scratch.js";
import { writeStoredReport } from "../support/stored-report.js";

const MARKUP = "<img src=x onerror=alert(1)>";
const dir = scratch();
const rows = [
  { line_id: "=1+1", time: Date.UTC(2024, 2, 31, 23, 30), lon: 10.27, lat: 36.77, distance_m: 5, rxlev_dbm: -85 },
  { line_id: MARKUP, time: Date.UTC(2024, 3, 1), lon: 10.28, lat: 36.78, distance_m: 20, rxlev_dbm: -70.5 },
  { lon: 10.29, lat: 36.79, rxlev_dbm: -60 },
  { rxlev_dbm: -61 },
];
writeStoredReport(dir, [{ ...SAMPLES, rows }]);

describe.skipIf(skipBrowser)("the explorer's page", () => {
  let explorer, page, errors, outsideRequests;
  const show = (display) => page.getByRole("button", { name: display, exact: true }).click();

  beforeAll(async () => {
    explorer = await startExplorer(dir);
    ({ page, errors, outsideRequests } = await openPage(explorer.url, { timezoneId: "Asia/Tokyo", locale: "de-DE" }));
    await settled(page);
  });
  afterEach(() => expect([errors, outsideRequests]).toEqual([[], []]));
  afterAll(() => explorer?.stop());

  test("has the views of query, in UTC, and shows text as text", async () => {
    expect(await runInPage(page, "SELECT line_id, band, time, hour(time), rxlev_dbm FROM samples LIMIT 3")).toEqual([
      ["=1+1", "0-20", "2024-03-31T23:30:00.000Z", "23", "-85"],
      [MARKUP, "20-50", "2024-04-01T00:00:00.000Z", "0", "-70.5"],
      ["NULL", "500+", "NULL", "NULL", "-60"],
    ]);
    expect(await page.textContent("th:last-child")).toBe("rxlev_dbm (dBm)");
    expect(await page.textContent("#views li:has(button:text-is('b_ut'))")).toContain("µT");
  });

  test("downloads the same CSV as the command prints, for every kind of value", async () => {
    const sql = `SELECT line_id, time, rxlev_dbm, time::DATE AS day, time::TIME AS clock, sum(2) OVER () AS total, -0.05 AS d,
      9007199254740993 AS big, -12345678901234567890123::HUGEINT AS huge, 0.1::FLOAT AS f, 'nan'::DOUBLE AS nan,
      lon > 10.275 AS east, [lon, NULL] AS list, {a: band, b: [time]} AS struct, MAP {'k': lat} AS map,
      INTERVAL '14 months -1 day 90.5 seconds' AS span, time - min(time) OVER () AS since, '\\x00a'::BLOB AS bytes,
      'b'::ENUM('a', 'b') AS choice, NULL AS nothing, '' AS empty FROM samples ORDER BY rxlev_dbm`;
    await runInPage(page, sql);
    expect(await downloadedCsv(page)).toBe(driveline(["query", dir, sql, "--format", "csv"]).stdout);
  });

  test("pages through a long result, and keeps the columns of an empty one", async () => {
    expect(await runInPage(page, "FROM range(2149) OFFSET 2000")).toHaveLength(100);
    await show("Next");
    expect(await page.locator(".rows td").allTextContents()).toEqual([...Array(49).keys()].map((n) => `${2100 + n}`));
    expect(await runInPage(page, "SELECT band FROM samples WHERE false")).toEqual([]);
    expect(await page.textContent("#result")).toBe("band (m)No row matches.");
  });

  test.each([
    ["SELECT 1;\nSELECT rxlev FROM samples", /rxlev_dbm[^]*LINE 2/],
    ["SELECT if(range < 300000, range, error('too far')) FROM range(400000)", /too far/],
    ["DELETE FROM samples", /read-only/],
    ["FROM read_parquet('a.parquet')", /parquet/],
    ["LOAD json", /disabled|not available/],
  ])("shows the error of %j in place", async (sql, message) => {
    expect(await runInPage(page, sql)).toEqual([]);
    expect(await page.getByRole("alert").textContent()).toMatch(message);
  });

  test.each([
    "SELECT sum(hash(range)) FROM range(1e15::BIGINT)",
    "FROM range(1e15::BIGINT) WHERE hash(range) = 1",
    "SELECT levenshtein(repeat('a', 300000), repeat('b', 300000))",
  ])("cancels %s, and goes on", async (sql) => {
    await page.fill("#sql", sql);
    await page.click("#run");
    await page.click("#cancel");
    expect(await settled(page)).toMatch(/^Cancelled/);
    expect(await runInPage(page, "CREATE OR REPLACE TABLE mine AS FROM samples; SELECT count(*) FROM mine")).toEqual([
      ["4"],
    ]);
  });

  test("completes views, and the columns of those that the query names", async () => {
    const accept = async (typed, offered) => {
      await page.keyboard.type(typed);
      await page.locator(".cm-tooltip-autocomplete li", { hasText: offered }).first().click();
    };
    await page.fill("#sql", "FROM ");
    await accept("sam", /^samples/);
    await accept(" s SELECT rxle", /^rxlev_dbmdBm/);
    await accept(", s.dist", /^distance_m/);
    await page.keyboard.press("Control+Enter");
    await settled(page);
    expect(await page.locator("#sql .cm-line").allTextContents()).toEqual([
      "FROM samples s SELECT rxlev_dbm, s.distance_m",
    ]);
    expect(await page.locator(".rows tbody tr").first().locator("td").allTextContents()).toEqual(["-85", "5"]);
  });

  test("draws a chart with units", async () => {
    await runInPage(page, "SELECT band, count(*) AS n, avg(rxlev_dbm) AS rxlev_dbm FROM samples GROUP BY band");
    await show("Chart");
    expect(await page.locator("[aria-label=bar] rect").count()).toBe(4);
    await page.getByLabel("y", { exact: true }).selectOption("rxlev_dbm");
    await page.getByLabel("Marks").selectOption("dots");
    expect(await page.locator("[aria-label=dot] circle").count()).toBe(4);
    expect(await page.textContent("[aria-label='y-axis label']")).toContain("rxlev_dbm (dBm)");
  });

  test("draws a map, on which a click shows the row", async () => {
    await show("Map");
    expect(await page.textContent("#result")).toContain("needs columns named lon and lat");
    await runInPage(page, "SELECT lon, lat, rxlev_dbm, line_id FROM samples");
    expect(await page.textContent("#result")).toContain("Rows with no position: 1.");
    await page.click(".map");
    expect(await page.textContent(".leaflet-popup")).toContain(`rxlev_dbm (dBm)-70.5line_id${MARKUP}`);
    const colours = await page.$$eval("canvas.leaflet-tile", (tiles) => [
      ...new Set(
        tiles.flatMap((tile) => [...new Uint32Array(tile.getContext("2d").getImageData(0, 0, 256, 256).data.buffer)]),
      ),
    ]);
    expect(colours).toHaveLength(4); // the background, and one for each level
  });
});

test.skipIf(skipBrowser)("an export works from a sub-path of a plain static server", async () => {
  const root = scratch();
  expect(driveline(["explore", dir, "--export", join(root, "night", "sql")]).status).toBe(0);
  const server = await serveFolder(root);
  try {
    const { page, errors, outsideRequests } = await openPage(`${server.url}night/sql/`);
    expect(await runInPage(page, "SELECT sum(rxlev_dbm) FROM samples")).toEqual([["-276.5"]]);
    expect([errors, outsideRequests]).toEqual([[], []]);
  } finally {
    server.stop();
  }
});
