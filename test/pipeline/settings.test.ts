import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { zipSync } from "fflate";
import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { packagePath } from "../../src/domain/package.js";
import { init } from "../../src/pipeline/init.js";
import { planRun } from "../../src/pipeline/settings/plan.js";
import { driveline } from "../support/cli.js";
import { crossing, NORTH_LINE } from "../support/nemo.js";
import { smallCampaign } from "../support/reports.js";
import { scratch } from "../support/scratch.js";

const planOf = (content, flags = {}) => planRun(join(scratch({ "p.yaml": content }), "p.yaml"), flags, 0);

describe("a pipeline file", () => {
  test("has its paths counted from itself, and flags outrank it", async () => {
    const dir = scratch({ "jobs/p.yaml": "logs: ../logs\nlines: [a, b]\nout: out/{date}\nto: 2026-03-09\nreport:\n" });
    const plan = await planRun(join(dir, "jobs/p.yaml"), { lines: "mine", timezone: undefined }, 0);
    expect(plan.patterns).toEqual({
      log: [join(dir, "logs")],
      lines: [join(process.cwd(), "mine")],
      roads: [],
      gps: [],
      sites: [],
    });
    expect([plan.out, plan.store]).toEqual([join(dir, "jobs/out/2026-03-09"), join(dir, "jobs/out/2026-03-09/store")]);
  });

  test.each([
    ["logs: a\nlnes: b\n", /p\.yaml, line 2, lnes: is not a known key\. Did you mean "lines"\?/],
    ["logs: a\nanalysis:\n  bin_m: 10\n  zone: 50\n", /line 4, analysis\.zone: .*Did you mean "zone_m"\?/],
    ["logs: a\nzone_m: 50\n", /line 2, zone_m: .*belongs under "analysis"/],
    ["analysis:\n  bands_m: [50, 20]\n", /line 2, analysis\.bands_m: the edges must rise/],
    ["analysis:\n  zone_m: wide\n", /line 2, analysis\.zone_m: .*\(found "wide"\)/],
    ["analysis:\n  bands_m: [2000]\n", /join\.search_radius_m: must be at least 2000/],
    ["logs: a\nlogs: b\n", /line 2: is not valid YAML/],
    ["logs: a\nfrom: 09/03/2026\n", /line 2, from: .*YYYY-MM-DD/],
    ["- logs\n", /is not a pipeline file/],
  ])("a mistake is named with its line: %j", async (content, message) => {
    await expect(planOf(content)).rejects.toThrow(message);
  });

  test("a syntax error never quotes the queue's password", async () => {
    const error = await planOf("logs: a\nqueue: redis://:s3cret@host: x\n").catch((thrown) => thrown);
    expect(error.message).toMatch(/line 2/);
    expect(error.message).not.toContain("s3cret");
  });

  test("reads the same however it was saved", async () => {
    const text = "report:\n  title: Radès\n";
    for (const saved of [
      `\ufeff${text}`,
      text.replaceAll("\n", "\r"),
      Buffer.from(`\ufeff${text}`, "utf16le"),
      Buffer.from(text, "latin1"),
    ]) {
      expect((await planOf(saved)).settings.report.title).toBe("Radès");
    }
  });

  test("in another code page is refused, and names in one get a warning", async () => {
    const inCyrillic = (text) => iconv.encode(text, "windows-1251");
    await expect(planOf(inCyrillic("report:\n  title: Север\n"))).rejects.toThrow(/line 2: .*Save it as UTF-8/);
    const cwd = scratch({
      "lines.geojson": inCyrillic(NORTH_LINE.replace("North", "Север")),
      "sites.csv": inCyrillic("site,cell_id,lon,lat\nСевер,1,10.2,36.7\n"),
    });
    expect(driveline(["inspect", "."], { cwd }).stdout.match(/seems garbled/g)).toHaveLength(2);
  });

  test("may come after the flags", () => {
    const { dir } = smallCampaign({ "p.yaml": "lines: lines.geojson\nout: mine\n" });
    const { stdout } = driveline(["run", "--logs", "logs/a.nmf", "logs/b.nmf", "p.yaml"], { cwd: dir });
    expect(stdout).toMatch(/102; 10 in the zone.*mine.report\.html/s);
  });

  test.each([
    ["nightly", ["--from", "2000-01-01"]],
    ["audit", ["--bundle", "audit.zip"]],
  ])("the shipped %s.yaml runs", (name, flags) => {
    const args = [
      "run",
      packagePath("pipelines", `${name}.yaml`),
      "--out",
      "out",
      "--store",
      "store",
      "--to",
      "2099-01-01",
      ...flags,
    ];
    const { status, stdout } = driveline(args, { cwd: scratch() });
    expect([status, stdout]).toEqual([0, expect.stringMatching(/Logs: +8;/)]);
  });
});

describe("init", () => {
  const files = {
    "drives: March/1/a.nmf": crossing(),
    "mixed [x]/b.txt": crossing({ level: -80 }),
    "mixed [x]/grid.json": NORTH_LINE,
    "c.zip": zipSync({ "c.nmf": Buffer.from(crossing({ level: -60 })) }),
    "README.md": "Notes.\n",
  };

  test("sorts files by their content into a file that a bare run takes, and writes over nothing", () => {
    const cwd = scratch(files);
    expect(driveline(["init"], { cwd }).stdout).toContain("logs 3, GPS tracks 0, files of lines 1");
    expect(readFileSync(join(cwd, "driveline.yaml"), "utf8")).toContain(
      'logs:\n  - "c.zip"\n  - "drives: March"\n  - "mixed [x]/b.txt"\n',
    );
    expect(driveline(["run"], { cwd })).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("153; 15 in the zone"),
    });
    expect(driveline(["init"], { cwd })).toMatchObject({ status: 2, stderr: expect.stringContaining("--force") });
  });

  test("every setting that it comments out is valid", async () => {
    const { file } = await init(scratch(files));
    writeFileSync(file, readFileSync(file, "utf8").replace(/^# (?= |[a-z]+:)/gm, ""));
    expect((await planRun(file, {}, 0)).settings).toMatchObject({
      timezone: "Africa/Tunis",
      ingest: { columns: { time: "Horodatage" } },
    });
  });
});

describe("inspect", () => {
  test("prints format, encoding, columns, span, area, counts and rejects", () => {
    const cwd = scratch({
      "a.csv":
        "Time;Longitude;Latitude;RxLev;Météo\n2026-03-09 10:00:00;10,27;36,77;-70;x\nnever;10,27;36,77;-70;x\n2026-03-09 10:00:01;10,28;36,78;-75;x\n",
    });
    const { status, stdout } = driveline(["inspect", "a.csv", "--timezone", "Africa/Tunis"], { cwd });
    expect(status).toBe(0);
    for (const part of [
      "Format:",
      "utf-8",
      "RxLev -> rxlev_dbm",
      "Météo",
      "2026-03-09T09:00:00.000Z to",
      "longitude 10.27 to 10.28",
      "2 samples",
      "mean -72.5",
      "line 3:",
    ]) {
      expect(stdout).toContain(part);
    }
  });

  test("tells lines from logs, and its status says what was refused", () => {
    const cwd = scratch({ "all/lines.txt": NORTH_LINE, "all/bad.nmfs": "NMFS" });
    const { status, stdout } = driveline(["inspect", "all", "--format", "json"], { cwd });
    expect([status, JSON.parse(stdout)]).toMatchObject([
      3,
      [
        { name: "bad.nmfs", role: null },
        { role: "lines", lines: 1, towers: 4, voltages_kv: [150] },
      ],
    ]);
    expect(driveline(["inspect", "all/bad.nmfs"], { cwd }).status).toBe(2);
  });
});
