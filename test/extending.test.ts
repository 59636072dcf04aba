/** Builds the program with the metric and the view that docs/architecture.md gives as examples. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { packagePath } from "../src/domain/package.js";
import { seededRandom } from "../src/domain/random.js";
import { query, run } from "../src/index.js";
import { lonLat, northLine, roads } from "./analysis/inference/scene.js";
import { commandOf } from "./support/first-release.js";
import { scratch } from "./support/scratch.js";
import { buildVariant } from "./support/variant.js";

const manual = readFileSync(packagePath("docs", "architecture.md"), "utf8");
const [metricRow, hoursFile] = [...manual.matchAll(/^```ts\n([^]*?)```/gm)].map(([, code]) => code);

/** Eight roads over a line, from 08:55. In the zone the radio is as good as elsewhere, and the speed 600 Mbit/s lower. */
function campaign() {
  const { normal, uniform } = seededRandom(1);
  const rows = roads(8).flatMap(([[fromX, y], [toX]], road) =>
    Array.from({ length: (toX - fromX) / 10 }, (_, step) => {
      const x = fromX + 10 * step;
      const time = new Date(Date.UTC(2026, 2, 9, 8, 55 + 3 * road, step)).toISOString();
      const speed = uniform() < 0.2 ? "" : (700 + 900 * uniform() - (Math.abs(x) < 50 ? 600 : 0)).toFixed(2);
      return [time, ...lonLat(x, y), "LTE", (-90 + 3 * normal()).toFixed(1), (12 + 3 * normal()).toFixed(1), speed];
    }),
  );
  const { lon, lat } = northLine();
  const geometry = { type: "LineString", coordinates: [...lon].map((degrees, tower) => [degrees, lat[tower]]) };
  return scratch({
    "drive.csv": ["Time,Longitude,Latitude,Technology,RSRP,SINR,Downlink", ...rows].join("\n"),
    "line.geojson": JSON.stringify({ type: "Feature", properties: { power: "line" }, geometry }),
  });
}

const dir = campaign();
const [logs, lines, out, plain] = ["drive.csv", "line.geojson", "out", "plain"].map((name) => join(dir, name));
const reportIn = (folder) => JSON.parse(readFileSync(join(folder, "report.json"), "utf8"));
let extended;

beforeAll(async () => {
  extended = buildVariant([
    ["domain/metrics.ts", "] as const satisfies", `${metricRow}$&`],
    ["ingest/logs/tabular/fields.ts", '  rsrp_dbm: "RSRP",', '$& speed_mbps: "Speed",'],
    ["ingest/logs/tabular/names.ts", '["rsrp_dbm", "rsrp"],', '$& ["speed_mbps", "downlink"],'],
    ["ingest/logs/tabular/feeds.ts", "  LTE: [", '$&["speed_mbps", ["speed_mbps"]], '],
    ["analysis/description/hours.ts", "", hoursFile],
    [
      "report/parts.ts",
      "export interface Part",
      'import { HOURS, hours } from "../analysis/description/hours.js";\n$&',
    ],
    ["report/parts.ts", "{ tally: routeMap },", "$& { tally: hours, views: [HOURS] },"],
  ]);
  const { status, stderr } = commandOf(extended, ["run", "--logs", logs, "--lines", lines, "--out", out]);
  if (status !== 0) throw new Error(stderr);
  await run({ logs, lines, out: plain, jobs: 1 });
});

test("a metric that spans thousands of units has the percentiles that SQL gives", async () => {
  const [stats] = await query(
    out,
    "SELECT samples, p05, median, p95, power_mean FROM metric_stats WHERE metric = 'speed_mbps'",
  );
  const [{ n, q }] = await query(
    out,
    "SELECT count(speed_mbps) n, quantile_cont(speed_mbps, [0.05, 0.5, 0.95]) q FROM samples",
  );
  expect(q[2]).toBeGreaterThan(1000);
  const [p05, median, p95] = q.map((value) => expect.closeTo(value, 2));
  expect(stats).toEqual({ samples: n, p05, median, p95, power_mean: null });
});

test("a metric outside the headline has its effect, in its own unit, and moves no other", async () => {
  const [ours, before] = [out, plain].map((folder) => reportIn(folder).inference);
  const speed = ours.effects.find(({ metric }) => metric === "speed_mbps");
  expect([speed.adjusted_verdict, speed.unit, speed.low < -600, speed.high > -600]).toEqual([
    "degraded",
    "Mbit/s",
    true,
    true,
  ]);
  expect([ours.headline.verdict, ours.headline.metrics_tested]).toEqual(["no_detectable_effect", 2]);
  expect(ours.headline).toEqual(before.headline);
  expect(ours.effects.filter((effect) => effect !== speed)).toEqual(before.effects);
  const page = readFileSync(join(out, "report.html"), "utf8").replace(/<script>[^]*<\/script>/, "");
  expect([page.includes("Speed minus reference (Mbit/s)"), page.includes("% points")]).toEqual([true, false]);
});

test("a new view is in SQL, report.json and the CSV files", async () => {
  const expected = await query(
    out,
    "SELECT hour(time) AS hour, round(sum(length_m) / 1000, 3) km FROM bins GROUP BY ALL ORDER BY 1",
  );
  expect(expected.map(({ hour }) => hour)).toEqual([8, 9]);
  expect([await query(out, "FROM hours"), reportIn(out).description.hours]).toEqual([expected, expected]);
  expect(readFileSync(join(out, "tables", "hours.csv"), "utf8")).toContain(`9,${expected[1].km}`);
});

test("the extended program still verifies and compares a report that lacks both", () => {
  const old = packagePath("test", "fixtures", "format-2", "report");
  for (const args of [
    ["verify", old],
    ["compare", old, out],
    ["compare", out, old],
  ]) {
    const { status, stdout, stderr } = commandOf(extended, args);
    expect(status, stdout + stderr).toBe(0);
  }
});
