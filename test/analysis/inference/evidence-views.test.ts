import { readFileSync } from "node:fs";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { packagePath } from "../../../src/domain/package.js";
import { openReport } from "../../../src/store/sql/open-report.js";
import { driveline } from "../../support/cli.js";
import { scratch } from "../../support/scratch.js";

const [, QUERY] = /## The evidence in SQL[^]*?```sql\n([^]*?)```/.exec(
  readFileSync(packagePath("docs", "method.md"), "utf8"),
);
const dir = scratch();
let report;

beforeAll(async () => {
  const { status, stderr } = driveline(["run", packagePath("pipelines", "sample.yaml"), "--out", dir]);
  if (status !== 0) throw new Error(stderr);
  report = await openReport(dir);
});
afterAll(() => report?.close());

describe("the views of the evidence", () => {
  it.each(["crossings", "stretches"])("give back each effect by the manual's query on %s", async (view) => {
    const effects = await report.query("SELECT tech, metric, estimate FROM effects ORDER BY tech, metric");
    expect(effects).toHaveLength(4);
    expect(await report.query(QUERY.replace("FROM crossings", `FROM ${view}`))).toEqual(effects);
  });

  it("count what the effects count, with weights that add up to 1", async () => {
    expect(
      await report.query(`SELECT metric, count(*) AS crossings, count(DISTINCT stretch) AS stretches,
        round(sum(weight), 6) AS total FROM crossings GROUP BY metric ORDER BY metric`),
    ).toEqual(await report.query("SELECT metric, crossings, stretches, 1::DOUBLE AS total FROM effects ORDER BY 1"));
  });

  it("name the log, time and place of a sample in the zone", async () => {
    const strays = await report.query(`FROM crossings c WHERE NOT EXISTS (FROM samples s
      WHERE s.log = c.log AND s.time = c.time AND s.line_id = c.line_id AND s.distance_m < 50
        AND abs(s.lat - c.lat) < 0.001 AND abs(s.lon - c.lon) < 0.001)`);
    expect(strays).toEqual([]);
  });
});
