import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { run } from "../../src/pipeline/run.js";
import { query } from "../../src/store/sql/open-report.js";
import { driveline } from "../support/cli.js";
import { drivelineHere, sqlHere } from "../support/command.js";
import { clockTime, crossing, NORTH_LINE } from "../support/nemo.js";
import { bytesOf, filesIn, manifestOf, smallCampaign } from "../support/reports.js";

const count = async (dir, from = "samples") => (await query(dir, `SELECT count(*) n FROM ${from}`))[0].n;

test("one command gives bands, fields and every view", async () => {
  const { flags, options } = smallCampaign();
  const { status, stdout, stderr } = driveline(["run", ...flags]);
  expect([status, stderr]).toEqual([0, ""]);
  expect(stdout).toMatch(/^Synthetic data\..*Samples: +102; 10 in the zone/s);

  // 0.0002° of longitude is 17.86 m here, and the drive passes the line at its 26th report.
  const bands = await sqlHere(
    options.out,
    "SELECT band, count(*) n FROM samples WHERE log = 'a.nmf' GROUP BY 1 ORDER BY min(distance_m)",
  );
  expect(bands.map(({ band, n }) => `${band}: ${n}`)).toEqual([
    "0-20: 3",
    "20-50: 2",
    "50-100: 6",
    "100-200: 12",
    "200-500: 28",
  ]);
  const [under, far] = await sqlHere(
    options.out,
    "SELECT b_ut, e_v_per_m FROM samples WHERE log = 'a.nmf' AND source_line IN (6, 81) ORDER BY distance_m",
  );
  expect(under.b_ut).toBeGreaterThan(100 * far.b_ut);
  expect(under.e_v_per_m).toBeGreaterThan(100);
  const views = [
    "samples",
    "logs",
    "fixes",
    "events",
    "lines",
    "field_grid",
    "band_stats",
    "rejects",
    "findings",
    "effects",
  ];
  expect(manifestOf(options.out).views.map(({ name }) => name)).toEqual(expect.arrayContaining(views));
  // No loss was put in, and the two drives have 1.2 km of road away from the line to lay placebos on.
  expect(await sqlHere(options.out, "SELECT DISTINCT verdict, basis FROM effects")).toEqual([
    { verdict: "no_detectable_effect", basis: "placebos" },
  ]);
});

describe("bad input", () => {
  test("a bad record is rejected, a bad file refused with status 3, and a stray passed over", async () => {
    const { flags, options } = smallCampaign({
      "logs/c.nmf": crossing({ level: -90 }).replace("-90,-90", "-90,abc"),
      "logs/binary.nmfs": "NMFS\u0000\u0001",
      "logs/cut.zip": Buffer.from(zipSync({ "x.nmf": Buffer.from(crossing()) })).subarray(0, 100),
      "logs/README.txt": "These are the drives of March.\n",
    });
    const { status, stderr } = await drivelineHere(["run", ...flags]);
    expect(status).toBe(3);
    expect(stderr).toMatch(/refused: binary\.nmfs: .*save it as \.nmf/);
    expect(stderr).toMatch(/note: Passed over README\.txt/);
    expect(await sqlHere(options.out, "SELECT log, source_line FROM rejects")).toEqual([
      { log: "c.nmf", source_line: 6 },
    ]);
    expect(await sqlHere(options.out, "SELECT name FROM refused_files")).toEqual([
      { name: "binary.nmfs" },
      { name: "cut.zip" },
    ]);
    expect(readFileSync(join(options.out, "report.html"), "utf8")).toContain("binary.nmfs");
    expect((await drivelineHere(["verify", options.out])).status).toBe(0);
  });

  test.each([
    ["a path that is not there", ["--logs", "nowhere"], /nowhere/],
    ["no log that can be read", ["--logs", "lines.geojson"], /no log could be read/],
    ["no lines that can be read", ["--logs", "logs", "--lines", "logs/a.nmf"], /no file of power lines/],
    ["an unknown zone", ["--logs", "logs", "--timezone", "Mars/Olympus"], /timezone: .*"Mars\/Olympus"/],
    ["days in the wrong order", ["--logs", "logs", "--from", "2026-03-02", "--to", "2026-03-01"], /after the last day/],
    ["no logs named", [], /--logs/],
    ["an unknown flag", ["--log", "logs"], /unknown option/],
  ])("%s gives status 2, and nothing is written", async (_, flags, message) => {
    const { dir } = smallCampaign();
    const { status, stderr } = await drivelineHere(["run", ...flags, "--out", "new/out"], { cwd: dir });
    expect([status, existsSync(join(dir, "new"))]).toEqual([2, false]);
    expect(stderr).toMatch(message);
  });

  test("a folder that is not a report is never written to, and a user's file in a report is kept", async () => {
    const { dir, options } = smallCampaign({ "mine/report.html": "mine" });
    await expect(run({ ...options, out: join(dir, "mine") })).rejects.toThrow(/not a report's/);
    await expect(run({ ...options, store: join(dir, "mine") })).rejects.toThrow(/cannot be a store/);
    expect(filesIn(join(dir, "mine"))).toEqual(["report.html"]);

    await run(options);
    writeFileSync(join(options.out, "notes.txt"), "mine");
    await run(options);
    expect(readFileSync(join(options.out, "notes.txt"), "utf8")).toBe("mine");
  });

  test("no line near the drives is a warning that names the likely cause", async () => {
    const { options } = smallCampaign({ "lines.geojson": NORTH_LINE.replace(/\[10\.27,([\d.]+)\]/g, "[$1,10.27]") });
    expect((await run(options)).warnings).toEqual([expect.stringMatching(/No line is near.*swapped/)]);
    expect(await query(options.out, "SELECT DISTINCT band, distance_m FROM samples")).toEqual([
      { band: "500+", distance_m: null },
    ]);
  });

  test("an empty network, and logs with no position, still give a report", async () => {
    const { options } = smallCampaign({
      "lines.geojson": '{"type":"FeatureCollection","features":[]}',
      "logs/b.nmf": crossing({ fixes: false }),
    });
    const { warnings } = await run(options);
    expect(warnings.join("\n")).toMatch(/b\.nmf: 51 of its 51 samples have no position.*no overhead line/s);
    expect(await count(options.out, "samples WHERE band IS NULL")).toBe(51);
  });
});

test("a file given twice counts once, and two logs of one name are told apart by their folders", async () => {
  const { options } = smallCampaign({
    "logs/copy.nmf.gz": gzipSync(crossing()),
    "logs/day 2.zip": zipSync({ "é/b.nmf": Buffer.from(crossing({ level: -60 })) }),
  });
  await run({ ...options, logs: [options.logs, join(options.logs, "a.nmf")] });
  expect(await query(options.out, "SELECT log, samples FROM logs")).toEqual(
    ["a.nmf", "logs/b.nmf", "é/b.nmf"].map((log) => ({ log, samples: 51 })),
  );
});

test("one folder may hold both logs and lines, and only what is neither is passed over", async () => {
  const { dir } = smallCampaign({ "notes.md": "# Notes\n" });
  const { status, stderr } = await drivelineHere(["run", "--logs", ".", "--lines", "."], { cwd: dir });
  expect([status, stderr.match(/Passed over [^:]+/g)]).toEqual([0, ["Passed over notes.md"]]);
});

test("a report among its own logs, or reached through a link, runs again and opens", async () => {
  const { dir, options } = smallCampaign();
  mkdirSync(join(options.logs, "deep", "out"), { recursive: true });
  symlinkSync(join(options.logs, "deep", "out"), options.out);
  const settings = { ...options, store: join(dir, "store") };
  await run(settings);
  expect(await run(settings)).toMatchObject({ logs: 2, refused: [] });
  expect(await count(options.out)).toBe(102);
  expect((await drivelineHere(["verify", options.out])).status).toBe(0);
});

describe("a separate GPS track", () => {
  const point = (second) =>
    `<trkpt lat="36.764" lon="${10.265 + 0.0002 * second}"><time>2026-03-09T${clockTime(9 * 3_600_000 + 1000 * second)}Z</time></trkpt>`;
  const gpx = `<gpx><trk><trkseg>${Array.from({ length: 51 }, (_, second) => point(second)).join("\n")}</trkseg></trk></gpx>`;
  const campaign = () => {
    const { dir, options } = smallCampaign({
      "car.nmf": crossing({ fixes: false }).replace("#UT,,,60,60\n", ""),
      "car.gpx": gpx,
    });
    return { ...options, logs: join(dir, "car.nmf"), gps: join(dir, "car.gpx") };
  };

  test("suggests the zone where the times do not overlap, and that zone works", async () => {
    const options = campaign();
    expect((await run(options)).warnings[0]).toMatch(/do not overlap.*--timezone UTC\+01:00/);
    expect(await run({ ...options, timezone: "UTC+01:00" })).toMatchObject({ samples_in_zone: 5, warnings: [] });
    expect(await count(options.out, "fixes WHERE log = 'car.gpx'")).toBe(51);
  });

  test("is moved by the clock offset", async () => {
    const options = campaign();
    await run({ ...options, locate: { gps_offset_s: 3605 } });
    const [{ time }] = await query(options.out, "SELECT time FROM samples ORDER BY distance_m LIMIT 1");
    expect(Date.parse(time)).toBe(Date.parse("2026-03-09T10:00:30Z"));
  });
});

test("the bytes do not depend on zone, locale, folder, file order, packing or threads", () => {
  const first = smallCampaign();
  driveline(["run", ...first.flags, "--jobs", "1"], { env: { ...process.env, TZ: "UTC", LC_ALL: "C" } });

  const { dir } = smallCampaign({ "packed/b.nmf.gz": gzipSync(crossing({ lat: 36.767, level: -80 })) });
  const flags = [
    "--logs",
    "packed",
    "--logs",
    "logs/a.nmf",
    "--lines",
    "lines.geojson",
    "--out",
    "x/y",
    "--store",
    "s",
    "--jobs",
    "3",
  ];
  driveline(["run", ...flags], { cwd: dir, env: { ...process.env, TZ: "Pacific/Chatham", LC_ALL: "tr_TR.UTF-8" } });
  expect(bytesOf(join(dir, "x/y"))).toEqual(bytesOf(first.options.out));
  expect(readdirSync(join(dir, "x/y"))).not.toContain(".publish");
  expect(readFileSync(join(dir, "x/y/manifest.json"), "utf8")).not.toContain(dir);
});

test("logs on two threads give the bytes of a single thread", async () => {
  const more = Object.fromEntries([61, 62, 63, 64].map((level) => [`logs/${level}.nmf`, crossing({ level: -level })]));
  const { dir, options } = smallCampaign({ ...more, "logs/bad.nmfs": "NMFS" });
  const alone = await run({ ...options, jobs: 1 });
  const shared = await run({ ...options, jobs: 2, out: join(dir, "threads") });
  expect([bytesOf(shared.out), shared.stages]).toEqual([bytesOf(alone.out), alone.stages]);
});

test("--log-format json gives only events on standard error, errors too, and the summary", () => {
  const { flags } = smallCampaign();
  const eventsOf = (text) =>
    text
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line));
  const { stdout, stderr } = driveline(["run", ...flags, "--log-format", "json"]);
  expect(eventsOf(stderr).map(({ event }) => event)).toEqual(["log", "log", "summary"]);
  expect(JSON.parse(stdout)).toMatchObject({
    logs: 2,
    samples: 102,
    stages: { read: { ran: 2, reused: 0 } },
    timings_s: { total: expect.any(Number) },
  });
  expect(eventsOf(driveline(["run", "--log-format", "json"]).stderr)).toMatchObject([{ event: "error" }]);
});
