import { expect, it } from "vitest";
import { cells } from "../../../src/analysis/service/cells.js";
import { kpis } from "../../../src/analysis/service/kpis.js";
import { lostCalls } from "../../../src/analysis/service/lost-calls.js";
import { operators } from "../../../src/analysis/service/operators.js";
import { targets } from "../../../src/analysis/service/targets.js";
import { weakSpots } from "../../../src/analysis/service/weak-spots.js";
import { unpack } from "../../../src/store/pack.js";
import { mergeOf, packed, roadOf, storedSummary } from "../../support/road.js";
import { at, batchOf, contextOf, drive, START_MS } from "../description/campaigns.js";

const SERVICE = [kpis, targets, cells, weakSpots, operators, lostCalls];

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
  return storedSummary(SERVICE, roadOf({ name: `day-${day}`, batches: [batch], events }, context.settings), context);
}

it("resumes to the same figures, from a state that stops growing when the same road is driven again", () => {
  const whole = mergeOf(SERVICE, [], context);
  let resumed = mergeOf(SERVICE, [], context);
  const sizes = [];
  for (let day = 0; day < 100; day++) {
    const data = dataOf(day);
    for (const sums of [whole, resumed]) sums.add(data);
    if (day % 25 !== 24) continue;
    resumed.describe();
    const bytes = packed(resumed.save());
    sizes.push(bytes.length);
    resumed = mergeOf(SERVICE, [unpack(bytes)], context);
  }
  const { service } = whole.describe();
  expect(JSON.stringify(resumed.describe().service)).toBe(JSON.stringify(service));
  expect([service.kpis[1].count, service.lost_calls.length, service.lost_calls.at(-1).log]).toEqual([
    3000,
    1000,
    "day-99",
  ]);
  expect(service.weak_spots.length * service.operators.length).toBeGreaterThan(0);
  expect(sizes[3] / sizes[1]).toBeLessThan(1.01);
});
