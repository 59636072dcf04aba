import { appendFileSync, cpSync, existsSync, renameSync, rmSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { gc } from "../../src/pipeline/gc.js";
import { run, runOn } from "../../src/pipeline/run.js";
import { planRun } from "../../src/pipeline/settings/plan.js";
import { realDisk } from "../../src/store/disk.js";
import { openReport, query } from "../../src/store/sql/open-report.js";
import { driveline, startDriveline } from "../support/cli.js";
import { drivelineHere } from "../support/command.js";
import { crossing, NORTH_LINE } from "../support/nemo.js";
import { bytesOf, filesIn, flipped, manifestOf, smallCampaign } from "../support/reports.js";
import { scratch } from "../support/scratch.js";

/** Runs on the store that is there, checks the result against a run from nothing, and says how often each stage ran. */
async function rerun(options) {
  const { stages, out } = await run(options);
  const fresh = await run({ ...options, out: scratch(), store: undefined });
  expect(bytesOf(out)).toEqual(bytesOf(fresh.out));
  return [stages.read.ran, stages.place.ran, stages.summarise.ran];
}

test("each change redoes only what depends on it, and gives the bytes of a run from nothing", async () => {
  const call = "CAC,10:00:50.000,1,1,1,1,3,0\nCAD,10:00:50.000,1,1,1,1,2,\n#STOP";
  const { options } = smallCampaign({ "logs/a.nmf": crossing().replace("#STOP", call) });
  expect(await rerun(options)).toEqual([2, 2, 2]);
  expect(await rerun(options)).toEqual([0, 0, 0]);
  writeFileSync(join(options.logs, "c.nmf"), crossing({ level: -60 }));
  expect(await rerun(options)).toEqual([1, 1, 1]);
  writeFileSync(join(options.logs, "c.nmf"), crossing({ level: -61 }));
  expect(await rerun(options)).toEqual([1, 1, 1]);
  renameSync(join(options.logs, "c.nmf"), join(options.logs, "d.nmf"));
  expect(await rerun(options)).toEqual([0, 1, 1]);
  writeFileSync(options.lines, NORTH_LINE.replaceAll("10.27", "10.271"));
  expect(await rerun(options)).toEqual([0, 3, 3]);
  expect(await rerun({ ...options, exposure: { antenna_height_m: 2 } })).toEqual([0, 3, 3]);
  expect(await rerun({ ...options, report: { title: "Another" } })).toEqual([0, 0, 0]);
  expect(await rerun({ ...options, analysis: { bands_m: [30, 300] } })).toEqual([0, 0, 3]);
  expect(await query(options.out, "SELECT DISTINCT band FROM samples ORDER BY 1")).toEqual(
    ["0-30", "30-300", "300+"].map((band) => ({ band })),
  );
});

test("damage anywhere in the store is noticed and rebuilt", async () => {
  const { options } = smallCampaign();
  await run(options);
  const store = join(options.out, "store");
  const { path } = manifestOf(options.out)
    .views.find(({ name }) => name === "samples")
    .files.at(-1);
  writeFileSync(join(store, path), flipped(join(store, path)));
  // That file is the store's only copy of the log's samples.
  expect(await rerun(options)).toEqual([1, 1, 1]);

  for (const damaged of [(file) => !file.startsWith("stages"), (file) => file.startsWith("stages")]) {
    for (const file of filesIn(store).filter(damaged)) writeFileSync(join(store, file), flipped(join(store, file)));
    expect(await rerun(options)).toEqual([2, 2, 2]);
  }
});

describe("days", () => {
  const archive = () => {
    const overMidnight = crossing({ day: "10.3.2026", startHour: 24 - 20 / 3600 }).replace(
      /10\.3\.2026"\n$/,
      '11.3.2026"\n',
    );
    const { dir, options } = smallCampaign({ "logs/b.nmf": overMidnight });
    return {
      dir,
      options: { ...options, out: join(dir, "{date}"), store: join(dir, "store"), timezone: "Africa/Tunis" },
    };
  };

  test("a report holds the samples of its days, in the zone, and reports share a store", async () => {
    const { dir, options } = archive();
    const on = (day) => run({ ...options, from: day, to: day });
    expect(await on("2026-03-09")).toMatchObject({ out: join(dir, "2026-03-09"), logs: 1, samples: 51 });
    expect(await on("2026-03-10")).toMatchObject({ logs: 1, samples: 20, stages: { read: { ran: 0 } } });
    expect(await on("2026-03-11")).toMatchObject({ logs: 1, samples: 31 });
    expect(await on("2026-03-12")).toMatchObject({ logs: 0, warnings: [expect.stringContaining("chosen days")] });
    expect(await query(join(dir, "2026-03-10"), "SELECT count(*) n FROM fixes")).toEqual([{ n: 20 }]);
    expect((await drivelineHere(["verify", join(dir, "2026-03-10")])).status).toBe(0);
  });

  test("a newly read log of an earlier day is warned of once, and leaves no trace in the report", async () => {
    const { options } = archive();
    const on = (day) => run({ ...options, from: day, to: day });
    expect((await on("2026-03-09")).warnings).toEqual([]);
    const before = bytesOf((await on("2026-03-11")).out);
    writeFileSync(join(options.logs, "late.nmf"), crossing({ level: -60 }));
    const { warnings, out } = await on("2026-03-11");
    expect(warnings).toEqual([expect.stringMatching(/earlier day.*: late\.nmf \(2026-03-09\)\. .*driveline nightly/)]);
    expect(bytesOf(out)).toEqual(before);
    expect((await on("2026-03-11")).warnings).toEqual([]);
  });

  test("yesterday is resolved in the zone, and recorded as a date", async () => {
    const lateUtc = Date.parse("2026-03-09T23:30:00Z");
    const dayIn = async (timezone) =>
      (await planRun(undefined, { from: "yesterday", timezone }, lateUtc)).settings.from;
    expect([await dayIn(undefined), await dayIn("Africa/Tunis")]).toEqual(["2026-03-08", "2026-03-09"]);
    const { out } = await run({ ...archive().options, to: "yesterday" });
    expect(out.endsWith(manifestOf(out).settings.to)).toBe(true);
    expect(manifestOf(out).settings.to).toMatch(/^\d{4}-\d\d-\d\d$/);
  });

  test("gc removes what only deleted reports needed, and a dry run nothing", async () => {
    const { dir, options } = archive();
    for (const day of ["2026-03-09", "2026-03-10", "2026-03-11"]) await run({ ...options, from: day, to: day });
    renameSync(join(dir, "2026-03-09"), join(dir, "renamed"));
    const kept = ["renamed", "2026-03-11"].map((name) => bytesOf(join(dir, name)));
    const { path: onlyOfDeleted } = manifestOf(join(dir, "2026-03-10")).views[0].files.at(-1);
    rmSync(join(dir, "2026-03-10"), { recursive: true });

    const before = filesIn(options.store);
    expect((await drivelineHere(["gc", "--store", options.store, "--dry-run"])).stdout).toContain(
      `Would remove ${onlyOfDeleted}`,
    );
    expect(filesIn(options.store)).toEqual(before);
    const { removed } = await gc(join(dir, "renamed"));
    expect(removed).toContain(onlyOfDeleted);
    expect(filesIn(options.store)).toEqual(before.filter((file) => !removed.includes(file)));
    expect(["renamed", "2026-03-11"].map((name) => bytesOf(join(dir, name)))).toEqual(kept);
    expect(await rerun({ ...options, from: "2026-03-11", to: "2026-03-11" })).toEqual([0, 0, 0]);
  });

  test("gc stops at a report whose needs it cannot read", async () => {
    const { options } = archive();
    const { out } = await run(options);
    writeFileSync(join(out, "manifest.json"), "{");
    await expect(gc(options.store)).rejects.toThrow(/manifest\.json: is damaged/);
  });
});

describe("a log that is still being written", () => {
  const whole = crossing({ level: -60 });
  const [start, rest] = [whole.slice(0, 3000), whole.slice(3000)];

  test("is marked as incomplete, and read again once it has grown", async () => {
    const { options } = smallCampaign({ "logs/c.nmf": start });
    await run(options);
    expect(await query(options.out, "SELECT log FROM logs WHERE NOT complete")).toEqual([{ log: "c.nmf" }]);
    appendFileSync(join(options.logs, "c.nmf"), rest);
    expect(await run(options)).toMatchObject({ samples: 153, rejected_records: 0 });
  });

  test("waits for settle_s, while whole logs do not", async () => {
    const { options } = smallCampaign({ "logs/c.nmf": start, "logs/d.nmf": "" });
    expect(await run({ ...options, settle_s: 600 })).toMatchObject({
      logs: 2,
      refused: [],
      warnings: ["c", "d"].map((stem) => expect.stringContaining(`${stem}.nmf is still being written`)),
    });
    utimesSync(join(options.logs, "c.nmf"), 1e9, 1e9);
    expect(await run({ ...options, settle_s: 600 })).toMatchObject({ logs: 3 });
  });

  test("is left out when it grows between being hashed and being read", async () => {
    const { options } = smallCampaign({ "logs/c.nmf": start });
    let grown = false;
    const rename = (from, to) => {
      if (to.includes("samples") && !grown) appendFileSync(join(options.logs, "c.nmf"), rest);
      grown ||= to.includes("samples");
      realDisk.rename(from, to);
    };
    expect(await runOn({ ...realDisk, rename }, { ...options, jobs: 1 })).toMatchObject({ logs: 2 });
    writeFileSync(join(options.logs, "c.nmf"), start);
    expect(await rerun(options)).toEqual([1, 1, 1]);
  });
});

test("runs and a gc at once on one store and one folder do no harm", async () => {
  const { dir, options, flags } = smallCampaign();
  const clean = bytesOf((await run({ ...options, out: scratch() })).out);
  const store = join(dir, "store");
  await run({ ...options, out: join(dir, "first"), store, timezone: "UTC" });
  rmSync(join(dir, "first"), { recursive: true });
  const runs = ["out", "out", "out", "other"].map((out) =>
    startDriveline(["run", ...flags, "--store", store, "--out", join(dir, out)]),
  );
  const ends = await Promise.all([...runs, startDriveline(["gc", store])].map(({ ended }) => ended));
  expect(ends.map(({ status, stderr }) => [status, stderr])).toEqual(Array(5).fill([0, ""]));
  expect([bytesOf(options.out), bytesOf(join(dir, "other"))]).toEqual([clean, clean]);
});

test("an open query neither blocks a run nor changes under it", async () => {
  const { options, flags } = smallCampaign();
  await run(options);
  const report = await openReport(options.out);
  writeFileSync(join(options.logs, "c.nmf"), crossing({ level: -60 }));
  expect(driveline(["run", ...flags]).status).toBe(0);
  expect(await report.query("SELECT count(*) n FROM samples")).toEqual([{ n: 102 }]);
  await report.close();
});

test("a report moves with its folder, and a newer format is refused untouched", async () => {
  const { dir, options } = smallCampaign();
  await run(options);
  const moved = join(scratch(), "moved");
  cpSync(dir, moved, { recursive: true });
  rmSync(dir, { recursive: true });
  const out = join(moved, "out");
  expect((await drivelineHere(["verify", out])).status).toBe(0);

  const again = ["run", "--logs", join(moved, "logs"), "--out", out];
  writeFileSync(join(out, "store", "store.json"), '{"format":"driveline-store","format_version":3}');
  for (const args of [again, ["gc", out]])
    expect(await drivelineHere(args)).toMatchObject({ status: 2, stderr: expect.stringContaining("newer format") });
  writeFileSync(join(out, "manifest.json"), JSON.stringify({ ...manifestOf(out), format_version: 2 }));
  for (const args of [again, ["verify", out], ["query", out, "SELECT 1"]]) {
    expect(await drivelineHere(args)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/manifest\.json: has a newer format.*Upgrade/),
    });
  }
  expect(existsSync(join(out, "report.html"))).toBe(true);
});
