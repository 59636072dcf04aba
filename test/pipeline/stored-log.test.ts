// @module-tag full
import { readdirSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { query, run } from "../../src/index.js";
import { scratch } from "../support/scratch.js";

/** A drive east over midnight, in which every third row has no position and every fifth no speed. */
function untidyLog(rows) {
  const lines = Array.from({ length: rows }, (_, n) => {
    const time = new Date(Date.UTC(2026, 2, 9, 23, 59) + 1000 * n).toISOString();
    const position = n % 3 === 1 ? "," : `36.8,${(10.2 + n / 9000).toFixed(6)}`;
    return `${time},${position},${n % 5 === 0 ? "" : 30 + (n % 7)},${n % 4 === 0 ? "" : 3.25},${-70 - (n % 13)}`;
  });
  return ["Time,Latitude,Longitude,Speed (km/h),Accuracy,RxLev (dBm)", ...lines].join("\n");
}

function campaign(rows) {
  const dir = scratch();
  writeFileSync(join(dir, "drive.csv"), untidyLog(rows));
  return { logs: join(dir, "drive.csv"), out: join(dir, "report") };
}

const rowsOf = ({ out }) => Promise.all(["samples", "fixes"].map((view) => query(out, `FROM ${view}`)));

test("a log that comes back from its placed samples gives what its file gives", async () => {
  const options = campaign(200);
  await run({ ...options, locate: { lag_s: 3 } });
  for (const settings of [{ locate: { max_gap_s: 1, nearest_fix_s: 0 } }, { to: "2026-03-09" }, {}]) {
    const again = await run({ ...options, ...settings });
    expect(again.stages).toMatchObject({ read: { ran: 0 }, place: { ran: 1 } });
    expect(await rowsOf(again)).toEqual(await rowsOf(await run({ ...options, ...settings, out: scratch() })));
  }
});

test("a log that was first cut by the chosen days comes back whole", async () => {
  const options = campaign(200);
  expect(await run({ ...options, to: "2026-03-09" })).toMatchObject({ samples: 60 });
  const whole = await run(options);
  expect(whole).toMatchObject({ samples: 200, stages: { read: { ran: 0 } } });
  expect(await rowsOf(whole)).toEqual(await rowsOf(await run({ ...options, out: scratch() })));
});

test("a log's samples are stored once, and the store is smaller than the log", async () => {
  const options = campaign(20_000);
  const store = join((await run(options)).out, "store");
  expect(readdirSync(join(store, "samples"))).toHaveLength(1);
  const sizes = readdirSync(store, { recursive: true }).map((path) => statSync(join(store, path)).size);
  expect(sizes.reduce((a, b) => a + b)).toBeLessThan(statSync(options.logs).size);
});
