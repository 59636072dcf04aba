/** Holds today's code to its two promises to users of 0.1.0: their programs keep working, and what they stored opens. */
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { z } from "zod";
import { packagePath } from "../../src/domain/package.js";
import { pipelineSettings } from "../../src/pipeline/settings/schema.js";
import { openReport } from "../../src/store/sql/open-report.js";
import { openPage, skipBrowser } from "../support/browser.js";
import { drivelineHere } from "../support/command.js";
import { corkReport } from "../support/common-reports.js";
import { driveShown, runInPage, startExplorer } from "../support/explorer.js";
import { commandOf, evaluate, firstRelease, skipFirstRelease } from "../support/first-release.js";
import { keyPaths, schemaPaths } from "../support/key-paths.js";
import { bytesOf, manifestOf } from "../support/reports.js";
import { scratch } from "../support/scratch.js";
import { hasShared, sharedPath } from "../support/shared.js";

const jsonOf = (...parts) => JSON.parse(readFileSync(join(...parts), "utf8"));
const missing = (before, today) => before.filter((name) => !today.includes(name));

describe.skipIf(skipFirstRelease)("release 0.1.0", () => {
  let old;
  beforeAll(() => void (old = firstRelease()), 900_000);

  const CAMPAIGNS = {
    sample: () => [join(old, "pipelines", "sample.yaml")],
    nemo: () => [
      ...["--logs", sharedPath("data", "nemo", "logs")],
      ...["--lines", sharedPath("data", "nemo", "imaginary-line.geojson")],
    ],
    cork: () => ["--logs", sharedPath("data", "cork", "logs"), "--lines", sharedPath("data", "cork", "lines")],
  };
  const made = new Map();

  /** The folder of a campaign's report, made once by each release. */
  function reportBy(release, campaign) {
    const key = `${release} ${campaign}`;
    if (!made.has(key)) {
      const out = join(scratch(), "report");
      const { status, stderr } = commandOf(release, ["run", ...CAMPAIGNS[campaign](), "--out", out]);
      expect(status, stderr).toBe(0);
      made.set(key, out);
    }
    return made.get(key);
  }

  describe("its programs keep working", () => {
    test("every export, with every method of a class", () => {
      const script = (release) => `
        const names = (value, path, depth) => depth === 0 || Object(value) !== value || Array.isArray(value) ? [] :
          Object.getOwnPropertyNames(typeof value === "function" ? value.prototype ?? {} : value).flatMap((key) =>
            typeof value === "function" ? [path + "#" + key].filter(() => key !== "constructor")
              : [path + "." + key + ": " + typeof value[key], ...names(value[key], path + "." + key, depth - 1)]);
        console.log(JSON.stringify(names(await import(${JSON.stringify(join(release, "dist", "index.js"))}), "", 3)));`;
      const [before, today] = [old, packagePath()].map((release) => JSON.parse(evaluate(script(release))));
      expect(before).toEqual(expect.arrayContaining([".run: function", ".physics: object"]));
      expect(missing(before, today)).toEqual([]);
    });

    test("every command and flag", () => {
      const commands = [...commandOf(old, ["--help"]).stdout.matchAll(/^ {2}(?!help)([a-z]+) /gm)].map(
        ([, name]) => name,
      );
      const flagsOf = (release) =>
        commands.flatMap((command) => {
          const { stdout } = commandOf(release, [command, "--help"]);
          return [...stdout.matchAll(/^ {2}(?:-\w, )?(--[\w-]+(?: [<[])?)/gm)].map(([, flag]) => `${command} ${flag}`);
        });
      const before = flagsOf(old);
      expect([commands.length, before.includes("run --logs <")]).toEqual([10, true]);
      expect(missing(before, flagsOf(packagePath()))).toEqual([]);
    });

    test("every pipeline key, and every value that a key may take", () => {
      const before = schemaPaths(jsonOf(old, "schemas", "pipeline.schema.json"));
      expect(before).toContain(".analysis.zone_m");
      const today = z.toJSONSchema(pipelineSettings, { io: "input", target: "draft-7" });
      expect(missing(before, schemaPaths(today))).toEqual([]);
    });

    test("its pipeline file gives every file, key of report.json, view and column", async () => {
      const [before, today] = await Promise.all(
        [old, packagePath()].map(async (release) => {
          const dir = reportBy(release, "sample");
          const report = await openReport(dir);
          const columns = await report.query(
            "SELECT table_name, column_name, data_type FROM duckdb_columns() WHERE NOT internal",
          );
          report.close();
          return [
            ...manifestOf(dir).outputs.map(({ path }) => path),
            ...keyPaths(jsonOf(dir, "report.json")),
            ...keyPaths(manifestOf(dir), "manifest"),
            ...columns.map((column) => Object.values(column).join(" ")),
          ];
        }),
      );
      expect(before).toEqual(expect.arrayContaining(["samples time TIMESTAMP", ".inference.effects[].verdict"]));
      expect(missing(before, today)).toEqual([]);
    });

    test("the queries of its manual run on an old report and on a new one", async () => {
      const page = readFileSync(join(old, "docs", "queries.md"), "utf8");
      const queries = [...page.matchAll(/^```sql\n([^]*?)^```/gm)].map(([, sql]) => sql);
      expect(queries.length).toBeGreaterThan(5);
      for (const release of [old, packagePath()]) {
        const report = await openReport(reportBy(release, "sample"));
        for (const sql of queries) await expect(report.query(sql), sql).resolves.toBeInstanceOf(Array);
        report.close();
      }
    });

    test("its model specs run, and give every table and column", () => {
      const specs = readdirSync(join(old, "examples", "models")).filter((file) => file.endsWith(".yaml"));
      const columnsBy = (release) =>
        JSON.parse(
          evaluate(`
            const { runModel } = await import(${JSON.stringify(join(release, "dist", "index.js"))});
            const columns = [];
            for (const name of ${JSON.stringify(specs)}) {
              const { tables } = await runModel(name.split(/[-.]/)[0], ${JSON.stringify(join(old, "examples", "models"))} + "/" + name);
              for (const table of tables) columns.push(...table.columns.map((column) => [name, table.name, column.name].join(" ")));
            }
            console.log(JSON.stringify(columns));`),
        );
      const before = columnsBy(old);
      expect(before.length).toBeGreaterThan(specs.length);
      expect(missing(before, columnsBy(packagePath()))).toEqual([]);
    });
  });

  describe.each(hasShared ? Object.keys(CAMPAIGNS) : ["sample"])("its report on %s", (campaign) => {
    test("verifies", async () => {
      const { status, stdout, stderr } = await drivelineHere(["verify", reportBy(old, campaign)]);
      expect(status, stdout + stderr).toBe(0);
      expect(stdout).toMatch(/^Another build made this report: Driveline 0\.1\.0\.[^]*figures reproduced/);
    });

    test("gives the same rows to query, in every view", async () => {
      const dir = reportBy(old, campaign);
      const sums = manifestOf(dir).views.map(
        ({ name }) =>
          `SELECT '${name}' AS name, count(*) AS n, bit_xor(md5_number(v::VARCHAR))::VARCHAR AS sum FROM ${name} v`,
      );
      const args = ["query", dir, `${sums.join(" UNION ALL ")} ORDER BY name`, "--format", "csv"];
      const before = commandOf(old, args).stdout;
      expect(before).toMatch(/^samples,[1-9]/m);
      expect((await drivelineHere(args)).stdout).toBe(before);
    });

    test("compares with a new report, either way round", async () => {
      const today = campaign === "cork" ? (await corkReport()).out : reportBy(packagePath(), campaign);
      const pair = [reportBy(old, campaign), today];
      for (const dirs of [pair, pair.toReversed()]) {
        const { status, stdout, stderr } = await drivelineHere(["compare", ...dirs]);
        expect(status, stderr).toBe(0);
        expect(stdout).not.toMatch(/undefined|NaN/);
      }
    });

    test.skipIf(skipBrowser)("opens in explore", async () => {
      const dir = reportBy(old, campaign);
      const explorer = await startExplorer(dir);
      try {
        const { page, errors } = await openPage(explorer.url);
        const [[count]] = await runInPage(page, "SELECT count(*)::VARCHAR FROM samples");
        expect(Number(count)).toBe(jsonOf(dir, "report.json").description.totals.samples);
        await page.click("#to-drives");
        expect([await driveShown(page), errors]).toEqual([expect.stringMatching(/^[\d,]+ samples\.$/), []]);
        await page.close();
      } finally {
        await explorer.stop();
      }
    });
  });

  test.skipIf(!hasShared).each([
    [/"Rx Power" was read/, "--logs umts-rx-power.csv --date 2024-05-21"],
    [/A hemisphere/, "--logs hemisphere-log.csv"],
    [/CALL_START/, "--logs gnettrack-folder"],
    [/1,462 days early/, "--logs d1904-excel2013.xlsx"],
    [/another datum/, "--logs greek-grid-log.csv --lines greek-grid.zip"],
  ])("a report that it got wrong fails, and every difference is explained by %s", async (correction, flags) => {
    const out = scratch();
    commandOf(old, ["run", ...flags.split(" "), "--timezone", "UTC", "--out", out], { cwd: sharedPath("faults") });
    const { status, stdout } = await drivelineHere(["verify", out]);
    expect([status, stdout.match(/^\[\d\] .*/gm)]).toEqual([1, [expect.stringMatching(correction)]]);
    expect(stdout).toMatch(/Differences: (\d+)\. Explained by a correction: \1\.\n$/);
  });

  test("its store serves a new run, which reuses no stage, and gc keeps both reports whole", async () => {
    const dir = scratch();
    const [before, after] = [join(dir, "before"), join(dir, "after")];
    cpSync(reportBy(old, "sample"), before, { recursive: true });
    const bytes = bytesOf(before);
    const args = [
      "run",
      ...CAMPAIGNS.sample(),
      "--out",
      after,
      "--store",
      join(before, "store"),
      "--log-format",
      "json",
    ];
    expect(JSON.parse((await drivelineHere(args)).stdout).stages.read).toEqual({ ran: 8, reused: 0 });
    expect((await drivelineHere(["gc", join(before, "store")])).status).toBe(0);
    expect([bytesOf(before), bytesOf(after)]).toEqual([bytes, bytesOf(reportBy(packagePath(), "sample"))]);
  });

  test("its bundle verifies", async () => {
    const dir = scratch();
    const bundle = join(dir, "audit.zip");
    commandOf(old, ["run", ...CAMPAIGNS.sample(), "--out", join(dir, "report"), "--bundle", bundle]);
    expect(await drivelineHere(["verify", bundle])).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("figures reproduced"),
    });
  });
});
