import { cpSync, existsSync, readdirSync, rmSync, watch, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { seededRandom } from "../../src/domain/random.js";
import { run } from "../../src/pipeline/run.js";
import { startDriveline } from "../support/cli.js";
import { crossing } from "../support/nemo.js";
import { bytesOf, smallCampaign } from "../support/reports.js";
import { scratch, scratchOnDisk } from "../support/scratch.js";

const KILLS = 50;

beforeAll(scratchOnDisk);

/**
 * Runs the command, and kills it at the `killAt`th change that the system reports in the report's folder or in the
 * store's own. Moments counted so fall where something is being written, however fast the machine.
 */
async function runKilled(flags, out, killAt) {
  const { child, ended } = startDriveline(["run", ...flags]);
  let changes = 0;
  const folders = readdirSync(out, { recursive: true, withFileTypes: true }).filter((entry) => entry.isDirectory());
  const watchers = [out, ...folders.map((entry) => join(entry.parentPath ?? entry.path, entry.name))].map((folder) =>
    watch(folder, () => ++changes === killAt && child.kill("SIGKILL")),
  );
  const { status } = await ended;
  for (const watcher of watchers) watcher.close();
  return { killed: status === null, changes };
}

test(`${KILLS} kills at seeded moments leave the old report or the new, and a rerun the new`, async () => {
  const { dir, options, flags } = smallCampaign();
  await run(options);
  const before = bytesOf(options.out);
  cpSync(options.out, join(dir, "before"), { recursive: true });
  writeFileSync(join(options.logs, "c.nmf"), crossing({ level: -60 }));
  const { changes } = await runKilled(flags, options.out, Infinity);
  const after = bytesOf((await run({ ...options, out: scratch() })).out);
  const random = seededRandom(7);

  for (let kills = 0, tries = 0; kills < KILLS; tries++) {
    expect(tries, "runs that ended before their kill").toBeLessThan(3 * KILLS);
    // Every fifth is a first run, which has no old report to leave.
    const isFirst = kills % 5 === 4;
    for (const name of readdirSync(options.out)) rmSync(join(options.out, name), { recursive: true });
    if (!isFirst) cpSync(join(dir, "before"), options.out, { recursive: true });
    const killAt = 1 + Math.floor(random.uniform() * (isFirst ? 12 : changes));
    if ((await runKilled(flags, options.out, killAt)).killed) kills++;

    if (!isFirst || existsSync(join(options.out, "manifest.json")))
      expect([before, after]).toContainEqual(bytesOf(options.out));
    await run(options);
    expect(bytesOf(options.out)).toEqual(after);
    expect(["tmp", "claims"].flatMap((name) => readdirSync(join(options.out, "store", name)))).toEqual([]);
  }
}, 900_000);
