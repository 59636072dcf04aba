import { describe, expect, it } from "vitest";
import {
  at,
  batchOf,
  contextOf,
  describeLogs,
  describeRows,
  drive,
  START_MS,
  straightLine,
} from "../description/campaigns.js";

describe("a serving cell", () => {
  /** North across the line for 2 km at 10 m/s. A serves the first half, but for 5 s and then 20 s on B. */
  function cellsOf(events) {
    const cellAt = (m) => (m >= 1000 || (m >= 200 && m < 250) || (m >= 500 && m < 700) ? "B" : "A");
    const values = (_, northM) => {
      const cell = cellAt(northM + 1500);
      return { cell, rxlev_dbm: cell === "A" ? -90 : -70, rxqual: 1, sector_id: cell, site_distance_m: northM + 1600 };
    };
    const sectors = ["A", "B"].map((id) => ({ id, site: `Site ${id}`, cell: id, ...at(0, 0) }));
    const context = contextOf({ lines: [straightLine(3)], sectors });
    const log = { name: "log", batches: [batchOf(drive([200, -1500], [200, 500], values))], events };
    return describeLogs(context, [log]).service.cells;
  }
  const event = (kind, second) => ({ kind, tech: "GSM", time: START_MS + 1000 * second, source_line: second });

  it("has its distance, share in the zone, reach, changes and ping-pongs, and the poorest comes first", () => {
    expect(cellsOf([])).toMatchObject([
      {
        ...{ cell: "A", samples: 75, km: 0.75, poor_km: 0.75, level_dbm: -90, quality: 1, zone_pct: 0 },
        ...{ site: "Site A", reach_m: 1095, cell_changes: 3, ping_pongs: 1, drops: null, handovers: null },
      },
      {
        cell: "B",
        samples: 125,
        km: 1.24,
        poor_km: 0,
        zone_pct: expect.closeTo(8.06, 1),
        cell_changes: 2,
        ping_pongs: 0,
      },
    ]);
  });

  it("has the handovers that left it and the calls lost on it, which outrank poor road", () => {
    const events = [event("call_attempt", 1), event("call_connected", 3), event("handover", 20), event("handover", 25)];
    events.push(event("handover_failure", 40), event("handover", 50), event("call_drop", 70));
    expect(cellsOf(events)).toMatchObject([
      { cell: "B", drops: 1, handovers: 1, failed_handovers: 0 },
      { cell: "A", drops: 0, handovers: 2, failed_handovers: 1 },
    ]);
  });

  it("does not change when two technologies report in turn", () => {
    const rows = drive([0, 0], [1000, 0]).map((row, at) => ({
      ...row,
      tech: at % 2 ? "LTE" : "NR",
      cell: `${at % 2}`,
      rsrp_dbm: -90,
    }));
    expect(describeRows(contextOf(), rows).service.cells.map((cell) => cell.cell_changes)).toEqual([0, 0]);
  });
});

describe("operators", () => {
  const lte = (operator, fromM, toM, levelAt) =>
    drive([fromM, 20], [toM, 20], (eastM) => ({ tech: "LTE", operator, rsrp_dbm: levelAt(eastM) }), { stepM: 20 });
  const compared = (...logs) => describeRows(contextOf(), ...logs).service.operators.filter(({ tech }) => tech);

  it("are compared only where all of them drove, and a road driven again counts once", () => {
    const a = (eastM) => (eastM < 15_000 ? -115 : -85);
    const rows = compared(
      lte("A", 0, 30_000, a),
      lte("A", 0, 14_000, a),
      lte("B", 10_000, 40_000, () => -90),
      lte("C", 0, 200, a),
    );
    expect(rows.map(({ operator }) => operator)).toEqual(["A", "B"]);
    // The common road and its weak part may each be off by a square of 217 m, which is 1.1 % of the road.
    const slacks = [0.3, 1.1, 0.4, 1.1, 0.3, 0.01, 0.01, 1.1];
    const figures = rows.flatMap((row) => [row.km, row.good_level_pct, row.level_dbm, row.strongest_pct]);
    [20, 75, -92.5, 75, 20, 100, -90, 25].forEach((value, at) =>
      expect(Math.abs(figures[at] - value)).toBeLessThan(slacks[at]),
    );
  });

  it("are not compared on different roads", () => {
    expect(
      compared(
        lte("A", 0, 5000, () => -90),
        lte("B", 6000, 9000, () => -90),
      ),
    ).toEqual([]);
  });
});
