import { expect, it } from "vitest";
import { binSamples } from "../../../src/analysis/bins.js";
import { LogTally } from "../../../src/analysis/description/tally.js";
import { ServiceSums } from "../../../src/analysis/service/service-sums.js";
import { pack, unpack } from "../../../src/store/pack.js";
import { at, batchOf, contextOf, drive, START_MS } from "../description/campaigns.js";

const context = {
  ...contextOf(),
  targets: [
    { name: "calls", kpi: "call_drop_pct", at_most: 2 },
    { name: "level", metric: "rxlev_dbm", at_least: -85, share_pct: 95 },
  ],
};

function dataOf(day) {
  const values = (eastM) => ({
    ...{ operator: "AB"[day % 2], cell: `${Math.floor(eastM / 900)}`, rxqual: day % 7 },
    rxlev_dbm: -85 + 12.34 * Math.sin(eastM / 300) + day / 70,
  });
  const batch = batchOf(drive([0, 20], [6000, 20], values), 86_400 * day);
  const events = Array.from({ length: 90 }, (_, step) => ({
    ...{ kind: ["call_attempt", "call_connected", "call_drop"][step % 3], tech: "GSM", source_line: step },
    ...{ time: START_MS + 86_400_000 * day + 1234 * step, ...at(12 * step, 20), distance_m: null },
  }));
  const tally = new LogTally(context);
  tally.add(batch, binSamples(batch, context.settings));
  return tally.finish(events).service;
}

const bytesOf = (sums) => Buffer.concat(pack(sums.snapshot()));

it("resumes to the same figures, from a state that stops growing when the same road is driven again", () => {
  const whole = new ServiceSums(context);
  let resumed = new ServiceSums(context);
  const sizes = [];
  for (let day = 0; day < 100; day++) {
    const data = dataOf(day);
    for (const sums of [whole, resumed]) sums.merge(`day-${day}`, data);
    if (day % 25 !== 24) continue;
    resumed.service();
    const bytes = bytesOf(resumed);
    sizes.push(bytes.length);
    resumed = new ServiceSums(context);
    resumed.restore(unpack(bytes));
  }
  const service = whole.service();
  expect(JSON.stringify(resumed.service())).toBe(JSON.stringify(service));
  expect([service.kpis[1].count, service.lost_calls.length, service.lost_calls.at(-1).log]).toEqual([
    3000,
    1000,
    "day-99",
  ]);
  expect(service.weak_spots.length * service.operators.length).toBeGreaterThan(0);
  expect(sizes[3] / sizes[1]).toBeLessThan(1.01);
});
