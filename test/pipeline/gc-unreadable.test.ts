import { chmodSync, mkdirSync, readdirSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { gc } from "../../src/pipeline/gc.js";
import { run } from "../../src/pipeline/run.js";
import { bytesOf, smallCampaign } from "../support/reports.js";

const NOBODY = 65534;

/** Two reports on one store, of which the second has a log of its own. */
async function twoReports() {
  const { dir, options } = smallCampaign();
  const [store, ours, theirs] = ["store", "reports/ours", "team/theirs"].map((path) => join(dir, path));
  await run({ ...options, logs: join(options.logs, "a.nmf"), store, out: ours });
  await run({ ...options, store, out: theirs });
  return { dir, store, theirs };
}

/** Runs gc as a user who may write to the store, and may not read `closed`. */
async function gcWithout({ dir, store }, closed, options) {
  for (const path of ["", ...readdirSync(dir, { recursive: true })]) chmodSync(join(dir, path), 0o777);
  chmodSync(closed, 0);
  const isRoot = process.geteuid() === 0;
  if (isRoot) process.seteuid(NOBODY);
  try {
    return await gc(store, options);
  } finally {
    if (isRoot) process.seteuid(0);
    chmodSync(closed, 0o777);
  }
}

test.each(["team/theirs", "team/theirs/manifest.json", "team"])("gc keeps all when it cannot read %s", async (path) => {
  const reports = await twoReports();
  const bytes = bytesOf(reports.theirs);
  expect(await gcWithout(reports, join(reports.dir, path))).toMatchObject({
    removed: [],
    unreadable: [reports.theirs],
  });
  expect(bytesOf(reports.theirs)).toEqual(bytes);
});

test("an unreadable folder beside a report that has gone may be that report, until it is ignored", async () => {
  const reports = await twoReports();
  const renamed = join(reports.dir, "team", "renamed");
  renameSync(reports.theirs, renamed);
  expect(await gcWithout(reports, renamed)).toMatchObject({ removed: [], unreadable: [renamed] });
  expect((await gcWithout(reports, renamed, { ignore: [renamed] })).removed.join()).toContain("samples/");
});

test("somebody else's folder beside a report does not stop gc", async () => {
  const reports = await twoReports();
  const foreign = join(reports.dir, "reports", "private");
  mkdirSync(foreign);
  rmSync(reports.theirs, { recursive: true });
  expect((await gcWithout(reports, foreign)).removed.join()).toContain("samples/");
});
