import { expect, test } from "vitest";
import { METRICS } from "../../src/domain/metrics.js";
import { addressOf, momentOf, parseIsoTimeMs } from "../../src/explorer/browser/drive/address.js";
import { rowNearest } from "../../src/explorer/browser/drive/drive.js";
import { panelsOf } from "../../src/explorer/browser/drive/panels.js";
import { cellChangesMs, timesOnCells, timesInZone } from "../../src/explorer/browser/drive/time-ranges.js";

function driveOf(rows) {
  const names = [...METRICS.map(({ name }) => name), "umts_fer_pct", "distance_m", "e_v_per_m", "b_ut"];
  return {
    timesMs: Float64Array.from(rows, ({ s }) => 1000 * s),
    numbers: Object.fromEntries(names.map((name) => [name, Float64Array.from(rows, (row) => row[name] ?? NaN)])),
    techs: rows.map(({ tech = "LTE" }) => tech),
    cells: rows.map(({ cell = null }) => cell),
  };
}

test("an address gives back any name, and a time with no zone is UTC", () => {
  const moment = { log: "2/a b+c&d=é#%.nmf", time: "2026-03-09T10:00:00+01:00" };
  expect([momentOf(addressOf(moment)), momentOf("#drive"), momentOf("#drives")]).toEqual([moment, {}, undefined]);
  const times = ["2026-03-09T10:00:00+01:00", "2026-03-09 09:00", "9 March"].map(parseIsoTimeMs);
  expect(times).toEqual([Date.UTC(2026, 2, 9, 9), Date.UTC(2026, 2, 9, 9), NaN]);
});

test("the nearest row is found before, between and after the samples", () => {
  const drive = driveOf([{ s: 1 }, { s: 2 }, { s: 10 }]);
  expect([0, 1400, 1600, 7000, 99_000].map((timeMs) => rowNearest(drive, timeMs))).toEqual([0, 0, 1, 2, 2]);
});

test("the zone is half-open, and is not shaded over a gap or where the distance is unknown", () => {
  const distances = [
    [0, 50],
    [1, 49],
    [2, 10],
    [3, undefined],
    [4, 10],
    [500, 10],
    [501, 20],
  ];
  expect(timesInZone(driveOf(distances.map(([s, distance_m]) => ({ s, distance_m }))), 50)).toEqual([
    { fromMs: 1000, toMs: 2000 },
    { fromMs: 4000, toMs: 4000 },
    { fromMs: 500_000, toMs: 501_000 },
  ]);
});

test("LTE and NR side by side are two traces and no change of cell, and a gap breaks the line", () => {
  const drive = driveOf([
    { s: 0, cell: "A", rsrp_dbm: -90 },
    { s: 1, cell: "N", tech: "NR", rsrp_dbm: -80 },
    { s: 2, cell: "A", rsrp_dbm: -91 },
    { s: 3, cell: "B", rsrp_dbm: -92 },
    { s: 4, cell: "N", tech: "NR", rsrp_dbm: -81 },
    { s: 900, cell: "B", rsrp_dbm: -93 },
  ]);
  expect(cellChangesMs(timesOnCells(drive))).toEqual([3000]);
  const [level, ...others] = panelsOf(drive);
  expect(others).toEqual([]);
  expect(level.traces.map(({ label, values, gaps, loneRows }) => [label, values.flat(), gaps, loneRows])).toEqual([
    ["LTE RSRP", [-90, -91, -92, -93], [{ fromMs: 3000, toMs: 900_000 }], [5]],
    ["NR RSRP", [-80, -81], [], []],
  ]);
});
