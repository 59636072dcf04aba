import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { packagePath } from "../../src/domain/package.js";
import { inspect } from "../../src/pipeline/inspect.js";
import { drivelineHere, sqlHere } from "../support/command.js";
import { scratch } from "../support/scratch.js";

const fault = (name) => packagePath("test", "fixtures", "faults", name);
const ROWS = "2024-03-14 10:00:00,36.5001,10.2501,LTE,-90\n2024-03-14 10:00:01,36.5002,10.2502,LTE,-92\n";

async function withMappingPasted(path, options = {}) {
  const [before] = await inspect(path, options);
  const pipeline = join(scratch({ "p.yaml": before.mapping }), "p.yaml");
  return [before, (await inspect(path, { ...options, pipeline }))[0]];
}

it.each([
  "vendor-prefix.csv",
  "umts-rx-power.csv",
  "discovery-categorized-a1.csv",
  "minus-one-marker.csv",
  "gnettrack-stale-2g-label.txt",
  "benchmark-scell-operators.csv",
])("prints for %s a mapping that changes nothing", async (name) => {
  const [before, after] = await withMappingPasted(fault(name), { date: "2024-05-21" });
  expect(before.metrics.length).toBeGreaterThan(0);
  for (const key of ["metrics", "area", "records", "first_time_ms", "columns_used"])
    expect(after[key]).toEqual(before[key]);
});

it.each([
  ["no header", ROWS],
  ["unknown headings", `Kiedy,Szer,Dlug,Siec,Moc\n${ROWS}`],
  ["the headings of a track", `Time,Lat,Lon,Siec,Moc\n${ROWS}`],
])("guesses a mapping that reads a log with %s", async (_, text) => {
  const [before, after] = await withMappingPasted(join(scratch({ "a.csv": text }), "a.csv"));
  expect(before.role).not.toBe("log");
  expect(after).toMatchObject({ role: "log", metrics: [{ metric: "rsrp_dbm", mean: -91 }], area: { west: 10.2501 } });
});

it.each(["tems-evdo.FMT", "cellmapper-no-time.csv"])(
  "offers no mapping for %s, which none could mend",
  async (name) => {
    const [found] = await inspect(fault(name), { as: "log", date: "2024-05-21" });
    expect([found.role, found.mapping]).toEqual([null, undefined]);
  },
);

it("takes the settings and the roles of the pipeline file in the folder, as a run does", async () => {
  const cwd = scratch({
    "a.csv": `Time,Lat,Lon,Siec,Moc\n${ROWS}`,
    "driveline.yaml": "logs: a.csv\nlines: missing.geojson\ntimezone: UTC\n",
  });
  const refused = await drivelineHere(["inspect", "a.csv"], { cwd });
  expect([refused.status, refused.stderr]).toEqual([2, expect.stringContaining("no radio column")]);
  writeFileSync(join(cwd, "driveline.yaml"), `logs: a.csv\ntimezone: "+02:00"\n${refused.stdout}`);
  expect((await drivelineHere(["inspect", "a.csv"], { cwd })).stdout).toMatch(
    /LTE rsrp_dbm: 2, mean -91[^]*2024-03-14T08:00:00/,
  );
});

it(
  "gives a side file to the log beside it, also in a bundle, and leaves a drive of such a name alone",
  { tags: "full" },
  async () => {
    const [log, events] = ["North_log.txt", "North_log_events.txt"].map((name) =>
      readFileSync(fault(`gnettrack-folder/${name}`), "utf8"),
    );
    const cwd = scratch({
      "logs/monday/a.txt": log.replaceAll("2024.05.21", "2024.05.20"),
      "logs/tuesday/a.txt": log,
      "logs/tuesday/a_events.txt": events,
      "logs/b.csv": `Time,Lat,Lon,Tech,RSRP\n${ROWS}`,
      "logs/b_voice.csv": `Time,Lat,Lon,Tech,RSRP\n${ROWS.replaceAll("-9", "-8")}`,
    });
    expect((await inspect(join(cwd, "logs"))).map((found) => found.events).sort()).toEqual([0, 0, 0, 14]);
    expect(
      (await drivelineHere(["run", "--logs", "logs", "--out", "out", "--bundle", "out.zip"], { cwd })).status,
    ).toBe(0);
    expect(await sqlHere(join(cwd, "out"), "SELECT log, count(*)::INT n FROM events GROUP BY log")).toEqual([
      { log: "tuesday/a.txt", n: 14 },
    ]);
    expect((await drivelineHere(["verify", "out.zip"], { cwd })).status).toBe(0);
  },
);
