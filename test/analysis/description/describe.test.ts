import { describe, expect, it } from "vitest";
import * as views from "../../../src/analysis/description/views.js";
import { LAGS } from "../../../src/analysis/lag/result.js";
import { tableOf } from "../../../src/domain/table.js";
import { at, batchOf, contextOf, describeLogs, describeRows, drive, straightLine } from "./campaigns.js";

const descriptionTables = (description) => [...Object.values(views), LAGS].map((view) => tableOf(view, description));

const sector = (site, cell, eastM, northM) => ({
  id: cell,
  site,
  cell,
  areaCode: null,
  tech: null,
  ...at(eastM, northM),
});
const sectors = [
  sector("edge", "1", 100, 50),
  sector("second", "2", 700, -49),
  sector("first", "4", 390, 20),
  sector("first", "3", 390, 20),
  sector("away", "5", 100, 5000),
];
const context = contextOf({ lines: [straightLine(4)], sectors });

const values = (_, northM) => ({ rxlev_dbm: -90, rxqual: 1, e_v_per_m: 1000 - 10 * Math.abs(northM), b_ut: 0.5 });
const crossing = drive([400, -100], [400, 100], values, { stepM: 10 });
const full = () =>
  describeLogs(context, [
    { name: "a", batches: [batchOf(crossing)], events: [{ kind: "call_drop", time: 0, ...at(400, 5) }] },
    {
      name: "b",
      batches: [
        batchOf([
          { tech: "LTE", rsrp_dbm: -99 },
          { ...at(0, 9000), time: 0 },
        ]),
      ],
    },
  ]);

describe("the description", () => {
  it("counts samples, road and time, by technology too", () => {
    const { by_tech, ...totals } = full().totals;
    expect(totals).toMatchObject({ logs: 2, samples: 22, located: 21, in_zone: 10, km: 0.19, zone_km: 0.1 });
    expect([totals.first_time, totals.last_time]).toEqual(["1970-01-01T00:00:00.000Z", "2024-01-01T00:00:19.000Z"]);
    expect(by_tech.map(({ tech, samples, located, in_zone }) => [tech, samples, located, in_zone])).toEqual([
      ["GSM", 20, 20, 10],
      ["LTE", 1, 0, 0],
      [null, 1, 1, 0],
    ]);
  });

  it("gives the mean and peak fields of each band", () => {
    expect(
      full().bands.map((band) => [band.band, band.samples, band.e_mean_v_per_m, band.e_peak_v_per_m, band.b_peak_ut]),
    ).toEqual([
      ["0-20", 4, 900, 950, 0.5],
      ["20-50", 6, 650, 750, 0.5],
      ["50-100", 10, 250, 450, 0.5],
      ["100-200", 0, null, null, null],
      ["200-500", 0, null, null, null],
      ["500+", 1, null, null, null],
    ]);
  });

  it("lists the sites within the zone, nearest first", () => {
    expect(full().sites_near_lines).toMatchObject([
      { site: "first", cells: ["3", "4"], line_id: "L", distance_m: 20, tower_id: "L/2", tower_distance_m: 22.4 },
      { site: "second", cells: ["2"], distance_m: 49, tower_id: "L/3" },
    ]);
  });

  const cases = {
    "a full campaign": full,
    "no logs": () => describeRows(context),
    "an empty log": () => describeRows(context, []),
    "no lines": () => describeRows(contextOf({ sectors }), crossing),
    "no positions": () => describeRows(context, [{ tech: "GSM", rxlev_dbm: -70 }]),
    "one sample": () =>
      describeLogs(context, [
        { name: "a", batches: [batchOf([crossing[9]])], events: [{ kind: "call_drop", time: 0, ...at(400, 5) }] },
      ]),
  };

  it.each(Object.keys(cases))("gives plain JSON and the same tables for %s", (name) => {
    const description = cases[name]();
    expect(JSON.parse(JSON.stringify(description))).toStrictEqual(description);
    const shapeOf = (tables) => tables.map((table) => [table.name, table.columns]);
    expect(shapeOf(descriptionTables(description))).toEqual(shapeOf(descriptionTables(full())));
  });

  it("puts everything in the last band where there are no lines", () => {
    const { band_stats, findings, map } = cases["no lines"]();
    expect([new Set(band_stats.map(({ band }) => band)), findings, map.spans]).toEqual([new Set(["500+"]), [], []]);
  });
});

describe("its views", () => {
  const lags = [{ logs: ["a"], verdict: "lagging", lag_s: 5.1, low_s: 4.5, high_s: 5.5, road_km: 2 }];
  const tables = descriptionTables({ ...full(), lags });
  const rowsOf = (name) => tables.find((table) => table.name === name).rows;

  it.each(tables.map((table) => [table.name, table]))(
    "fills every column of %s with a value of its type",
    (_, table) => {
      expect(table.rows.length).toBeGreaterThan(0);
      for (const { name, type } of table.columns) {
        for (const { [name]: cell } of table.rows) {
          if (cell === null) continue;
          expect(typeof cell, name).toBe({ text: "string", boolean: "boolean" }[type] ?? "number");
          if (type === "integer") expect(Number.isInteger(cell), name).toBe(true);
        }
      }
    },
  );

  it("has one row of band_stats for each band, so that its samples add up", () => {
    const rows = rowsOf("band_stats").filter(({ tech, metric }) => tech === "GSM" && metric === "rxlev_dbm");
    expect(rows.map(({ band, samples, mean, bin_mean }) => [band, samples, mean, bin_mean])).toEqual([
      ["0-20", 4, -90, -90],
      ["20-50", 6, -90, -90],
      ["50-100", 10, -90, -90],
    ]);
  });

  it("ties each pass to its finding", () => {
    expect(rowsOf("finding_passes")).toMatchObject([
      { finding_id: rowsOf("findings")[0].id, log: "a", time: Date.UTC(2024, 0, 1, 0, 0, 5) },
    ]);
  });
});
