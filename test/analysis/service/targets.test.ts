import { describe, expect, it } from "vitest";
import { Area } from "../../../src/analysis/service/area.js";
import { targetSettings } from "../../../src/analysis/service/settings.js";
import { at, batchOf, contextOf, describeLogs, drive, START_MS } from "../description/campaigns.js";

const box = (westM, eastM) =>
  [at(westM, -500), at(eastM, -500), at(eastM, 500), at(westM, 500)].map(({ lon, lat }) => [lon, lat]);

/** Over 100 km, A is weak for the first 10 and B for a tenth of each. Of A's 400 calls, the first 40 drop. */
function judged(...targets) {
  const levels = { A: (eastM) => (eastM < 10_000 ? -100 : -95), B: (eastM) => (eastM % 1000 < 100 ? -100 : -70) };
  const events = Array.from({ length: 400 }, (_, call) =>
    ["call_attempt", "call_connected", call < 40 ? "call_drop" : "call_end"].map((kind, step) => {
      return { kind, tech: "GSM", time: START_MS + 1000 * (5 * call + step + 1), ...at(250 * call + 100, 0) };
    }),
  ).flat();
  const logs = ["A", "B"].map((operator) => {
    const rows = drive([0, 0], [100_000, 0], (eastM) => ({ operator, rxlev_dbm: levels[operator](eastM) }), {
      stepM: 50,
    });
    return { name: operator, batches: [batchOf(rows)], events: operator === "A" ? events : [] };
  });
  const named = targetSettings.parse(targets.map((target, index) => ({ name: `${index}`, ...target })));
  return describeLogs({ ...contextOf(), targets: named }, logs).service.targets;
}

const verdicts = (results) => results.map(({ verdict }) => verdict);

describe("a target", () => {
  it("on an indicator is met or missed only where its whole interval says so", () => {
    const results = judged(...[2, 9, 11, 15].map((limit) => ({ kpi: "call_drop_pct", at_most: limit })));
    expect(verdicts(results)).toEqual(["missed", "undecided", "undecided", "met"]);
    expect(results[0]).toMatchObject({ value: 10, total: 400, requirement: "Calls dropped at most 2 %" });
  });

  it("on a metric is judged on the share of the road, and a value on the limit meets it", () => {
    const results = judged(
      ...[80, 90, 97].map((share) => ({ metric: "rxlev_dbm", at_least: -95, share_pct: share, operator: "A" })),
      { metric: "rxlev_dbm", at_most: -100, share_pct: 50, operator: "B" },
    );
    expect(verdicts(results)).toEqual(["met", "undecided", "missed", "missed"]);
    expect(results.map(({ value, km }) => [Math.round(value), Math.round(km)])).toEqual([
      ...Array(3).fill([90, 100]),
      [10, 100],
    ]);
  });

  it("counts only its operator, technology and polygon", () => {
    const [drops, level] = [
      { kpi: "call_drop_pct", at_most: 2 },
      { metric: "rxlev_dbm", at_least: -95, share_pct: 95 },
    ];
    const results = judged(
      { ...drops, polygon: box(0, 20_000) },
      { ...drops, operator: "B" },
      { ...drops, tech: "LTE" },
      { ...level, polygon: { type: "Polygon", coordinates: [box(5000, 25_000)] } },
    );
    expect(results.map(({ total, km }) => total ?? Math.round(km))).toEqual([80, 0, 0, 40]);
    expect(results.map(({ value }) => value)).toEqual([50, null, null, expect.closeTo(82.5, 1)]);
  });

  it("can be missed on a short drive, but not met", () => {
    const level = { metric: "rxlev_dbm", at_least: -95, share_pct: 95, operator: "A" };
    const results = judged({ ...level, polygon: box(0, 2500) }, { ...level, polygon: box(20_000, 22_500) });
    expect(results).toMatchObject([
      { value: 0, verdict: "missed" },
      { value: 100, verdict: "undecided" },
    ]);
  });

  it("says why it has nothing to go on", () => {
    const results = judged(
      { kpi: "call_drop_pct", at_most: 2, operator: "a" },
      { metric: "rsrp_dbm", at_least: -110, share_pct: 9 },
    );
    expect(results.map(({ verdict, reason }) => `${verdict}: ${reason}`)).toEqual([
      "undecided: No log names the operator a. They name A, B.",
      "undecided: The logs hold no road with RSRP.",
    ]);
  });

  it.each([
    [{ at_most: 2 }, /either kpi or metric/],
    [{ kpi: "call_drop_pct", at_most: 2, at_least: 1 }, /either at_least or at_most/],
    [{ kpi: "call_drop_pct", at_most: 200 }, /between 0 and 100/],
    [{ kpi: "call_drop_pct", at_most: 2, share_pct: 95 }, /goes with a metric/],
    [{ metric: "rxlev_dbm", at_least: -95 }, /what share of the road/],
    [{ metric: "rxlev_dbm", at_least: 95, share_pct: 95 }, /between -120 and -10/],
    [{ metric: "rxlev_dbm", at_least: -95, share_pct: 95, tech: "LTE" }, /metric of GSM/],
    [
      {
        kpi: "call_drop_pct",
        at_most: 2,
        polygon: [
          [31, 121],
          [32, 121],
          [32, 122],
        ],
      },
      /longitude, latitude/,
    ],
    [{ name: "first", kpi: "call_drop_pct", at_most: 2 }, /earlier target has this name/],
  ])("is refused as %j", (target, message) => {
    const { error } = targetSettings.safeParse([
      { name: "first", kpi: "call_drop_pct", at_most: 1 },
      { name: "t", ...target },
    ]);
    expect(error.issues[0].message).toMatch(message);
  });
});

describe("a target's area", () => {
  it("has holes, several parts, and may cross the antimeridian", () => {
    const square = (west, east, half) => [
      [west, -half],
      [east, -half],
      [east, half],
      [west, half],
      [west, -half],
    ];
    const area = new Area({
      type: "MultiPolygon",
      coordinates: [[square(0, 4, 2), square(1, 3, 1)], [square(179, -179, 1)]],
    });
    const points = [
      [0.5, 0],
      [2, 0],
      [2, 1.5],
      [2, 2.5],
      [5, 0],
      [179.5, 0],
      [-179.5, 0],
      [-178, 0],
    ];
    expect(points.map(([lon, lat]) => Number(area.contains(lon, lat)))).toEqual([1, 0, 1, 0, 0, 1, 1, 0]);
  });

  it("agrees with the circle that its 2,000 corners lie on", () => {
    const area = new Area(
      Array.from({ length: 2000 }, (_, at) => [Math.cos((at * Math.PI) / 1000), Math.sin((at * Math.PI) / 1000)]),
    );
    for (let at = 0; at < 3000; at++) {
      const radius = 0.0005 + at / 2000 + (at >= 1998 ? 0.001 : 0);
      expect(area.contains(radius * Math.cos(at), radius * Math.sin(at))).toBe(radius < 1);
    }
  });
});
