// @module-tag full
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { run, runOn } from "../../src/pipeline/run.js";
import { realDisk } from "../../src/store/disk.js";
import { checkReportFolder, publishReport } from "../../src/store/publish.js";
import { crossing } from "../support/nemo.js";
import { bytesOf, manifestOf, smallCampaign } from "../support/reports.js";
import { scratch } from "../support/scratch.js";

/** A disk that is full from its `failAt`th write, sync, rename or link on. A write that fails leaves half its bytes. */
function failingDisk(failAt) {
  const disk = { ...realDisk, steps: 0 };
  for (const operation of ["append", "sync", "rename", "link", "symlink"]) {
    disk[operation] = (...args) => {
      // A real sync would change nothing that this process can see, and takes most of the time.
      if (++disk.steps < failAt) return operation === "sync" ? Promise.resolve() : realDisk[operation](...args);
      if (operation === "append") realDisk.append(args[0], args[1].slice(0, args[1].length >> 1));
      throw Object.assign(new Error("no space left on device"), { code: "ENOSPC", syscall: operation });
    };
  }
  return disk;
}

describe("failing each write, sync and rename in turn", () => {
  let dir, settings, before, after;
  beforeAll(async () => {
    const campaign = smallCampaign();
    [dir, settings] = [campaign.dir, { ...campaign.options, jobs: 1 }];
    before = bytesOf((await run(settings)).out);
    cpSync(settings.out, join(dir, "before"), { recursive: true });
    writeFileSync(join(settings.logs, "c.nmf"), crossing({ level: -60 }));
    after = bytesOf((await run({ ...settings, out: scratch() })).out);
  });

  function restore(from) {
    rmSync(settings.out, { recursive: true });
    cpSync(join(dir, from), settings.out, { recursive: true });
  }

  function expectTidyAndNew(step) {
    expect(bytesOf(settings.out), `step ${step}`).toEqual(after);
    expect([existsSync(join(settings.out, ".publish")), readdirSync(join(settings.out, "store", "tmp"))]).toEqual([
      false,
      [],
    ]);
  }

  test("before publishing leaves the old report, and a rerun the new", { timeout: 600_000 }, async () => {
    let step = 0;
    for (let publishing = false; !publishing;) {
      restore("before");
      await expect(runOn(failingDisk(++step), settings)).rejects.toMatchObject({ code: "ENOSPC" });
      expect(bytesOf(settings.out), `step ${step}`).toEqual(before);
      publishing = existsSync(join(settings.out, ".publish"));
      await runOn(failingDisk(Infinity), settings);
      expectTidyAndNew(step);
    }
    expect(step).toBeGreaterThan(50);
  });

  // These steps are many and need no analysis, so most go through the last stage of a run alone.
  test("while publishing leaves the old report or the new, and a rerun the new", { timeout: 600_000 }, async () => {
    restore("before");
    await run(settings);
    const paths = [...manifestOf(settings.out).outputs.map(({ path }) => path), "manifest.json"];
    const files = new Map(paths.map((path) => [path, readFileSync(join(settings.out, path))]));
    const old = new Map(paths.map((path) => [path, readFileSync(join(dir, "before", path))]));
    const seen = { before: 0, after: 0 };

    for (let step = 1; ; step++) {
      for (const [path, bytes] of old) writeFileSync(join(settings.out, path), bytes);
      const disk = failingDisk(step);
      const failure = await publishReport(settings.out, files, disk).catch((error) => error);
      if (disk.steps < step) break;
      expect(failure?.code, `step ${step}`).toBe("ENOSPC");
      const state = bytesOf(settings.out);
      expect([before, after], `step ${step}`).toContainEqual(state);
      seen[state["report.json"] === before["report.json"] ? "before" : "after"]++;

      checkReportFolder(settings.out);
      await (step % 20 === 0 ? run(settings) : publishReport(settings.out, files, failingDisk(Infinity)));
      expectTidyAndNew(step);
    }
    expect(Math.min(seen.before, seen.after)).toBeGreaterThan(10);
  });
});

test("a file system with no links still gets its report", async () => {
  const { options } = smallCampaign();
  const refuse = () => {
    throw Object.assign(new Error("not permitted"), { code: "EPERM" });
  };
  await run({ ...options, timezone: "UTC" });
  await runOn({ ...realDisk, link: refuse, symlink: refuse }, { ...options, jobs: 1 });
  expect(bytesOf(options.out)).toEqual(bytesOf((await run({ ...options, out: scratch() })).out));
});
