import { cpSync, readdirSync, rmSync, watch } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { seededRandom } from "../../../src/domain/random.js";
import { nightly, nightlyOn } from "../../../src/pipeline/nightly/nightly.js";
import { realDisk } from "../../../src/store/disk.js";
import { startDriveline } from "../../support/cli.js";
import { logOn, nightlyJob, treeOf } from "../../support/nights.js";
import { bytesOf } from "../../support/reports.js";
import { scratchOnDisk } from "../../support/scratch.js";

const KILLS = 6;
let job, clean;
const reportsOf = () => ["2024-03-04", "all"].map((name) => bytesOf(job.at(name)));

function goBack() {
  rmSync(job.at(), { recursive: true });
  cpSync(join(job.dir, "before"), job.at(), { recursive: true });
}

// The night under test revises one day and adds another.
beforeAll(async () => {
  scratchOnDisk();
  job = nightlyJob({ "a.nmf": logOn(4) });
  await nightly(job.pipeline);
  const before = reportsOf();
  cpSync(job.at(), join(job.dir, "before"), { recursive: true });
  job.upload({ "late.nmf": logOn(4, { level: -80 }), "b.nmf": logOn(5) });
  const { days } = await nightly(job.pipeline);
  clean = { before, after: reportsOf(), days, tree: treeOf(job.at()), names: readdirSync(job.at()) };
});

async function expectWholeAndThenClean(moment) {
  reportsOf().forEach((bytes, at) => expect([clean.before[at], clean.after[at]], moment).toContainEqual(bytes));
  const summary = await nightlyOn({ ...realDisk, sync: async () => {} }, Date.now(), { pipeline: job.pipeline });
  expect([treeOf(job.at()), readdirSync(job.at())], moment).toEqual([clean.tree, clean.names]);
  expect(reportsOf(), moment).toEqual(clean.after);
  return summary;
}

/** A disk that takes no change from the first that `isFatal` picks, as if the process had died there. */
function dyingDisk(isFatal) {
  const disk = { ...realDisk, sync: async () => {} };
  let isDead = false;
  for (const operation of ["append", "rename", "link", "symlink", "remove"]) {
    disk[operation] = (...args) => {
      const path = args[operation === "append" || operation === "remove" ? 0 : 1];
      // This process lives on, so its claims must be given up for it.
      if (operation === "remove" && path.includes("claims")) return realDisk.remove(path);
      if ((isDead ||= isFatal(operation, path))) throw Object.assign(new Error("dead"), { syscall: operation });
      return realDisk[operation](...args);
    };
  }
  return disk;
}

test.each(
  [
    ...["2024-03-04.rev1", "2024-03-04", "2024-03-05", "all"].flatMap((folder) => [
      ["rename", `${folder}/.publish/current`],
      ["remove", `${folder}/.publish/old`, 2],
    ]),
    ["rename", "index.html"],
    ["rename", "nightly.json"],
  ].map(([operation, path, turn = 1]) => [operation, path, turn]),
)("after a death at %s %s, the next run tells the same news", async (operation, path, turn) => {
  goBack();
  const disk = dyingDisk((done, to) => done === operation && to === job.at(path) && --turn === 0);
  await expect(nightlyOn(disk, Date.now(), { pipeline: job.pipeline, jobs: 1 })).rejects.toThrow("dead");
  expect((await expectWholeAndThenClean(path)).days).toEqual(clean.days);
});

/** Runs the command, and kills it at the `killAt`th change that the system reports in the folders that are there. */
async function runKilled(killAt) {
  goBack();
  const { child, ended } = startDriveline(["nightly", job.pipeline]);
  let changes = 0;
  const folders = ["", "2024-03-04", "all", "store/cache", "store/samples", "store/stages/merge"];
  const watchers = folders.map((name) => watch(job.at(name), () => ++changes === killAt && child.kill("SIGKILL")));
  const { status } = await ended;
  for (const watcher of watchers) watcher.close();
  return { killed: status === null, changes };
}

test(`${KILLS} kills at seeded moments leave whole reports, and a rerun the clean bytes`, async () => {
  const { changes } = await runKilled(Infinity);
  const random = seededRandom(13);
  for (let kills = 0, tries = 0; kills < KILLS; tries++) {
    expect(tries, "runs that ended before their kill").toBeLessThan(3 * KILLS);
    const killAt = 1 + Math.floor((((tries % KILLS) + random.uniform()) * changes) / KILLS);
    if ((await runKilled(killAt)).killed) kills++;
    await expectWholeAndThenClean(`change ${killAt}`);
  }
}, 600_000);

test("two runs at once revise a day once", async () => {
  goBack();
  const summaries = await Promise.all([nightly(job.pipeline), nightly(job.pipeline)]);
  expect(summaries.flatMap(({ days }) => days)).toEqual(clean.days);
  expect(treeOf(job.at())).toEqual(clean.tree);
});
