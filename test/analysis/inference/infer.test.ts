import { describe, expect, it } from "vitest";
import { evidence } from "../../../src/analysis/inference/evidence.js";
import { infer } from "../../../src/analysis/inference/infer.js";
import * as views from "../../../src/analysis/inference/views.js";
import { summarise } from "../../../src/analysis/tally.js";
import { seededRandom } from "../../../src/domain/random.js";
import { cellOf, tableOf } from "../../../src/domain/table.js";
import { binLog, contextOf } from "../../bench/calibration/campaign.js";
import { mergeOf } from "../../support/road.js";
import { drive, effectOn, inZone, northLine, roads, study } from "./scene.js";

const random = seededRandom(4);
const noisy = [1, 2, 3].map(() =>
  drive(roads(7, { fromX: -755, toX: 755 }), (x) => ({
    mode: "idle",
    rxlev_dbm: -70 + 4 * random.normal() - inZone(x, 3),
    ci_db: 15 + 2 * random.normal(),
    b_ut: 1 / (1 + (x / 20) ** 2),
  })),
);

describe("with little to go on", () => {
  it("says so with no logs, and with no positions", () => {
    for (const logs of [[], [drive(roads(6), () => ({ rxlev_dbm: -70, lon: null, lat: null }))]]) {
      expect(study(logs)).toMatchObject({ headline: { verdict: "insufficient_data", lead: null }, effects: [] });
    }
  });

  it("gives each metric a row with no lines, or none near", () => {
    for (const lines of [[], [northLine("far", { x: 9000 })]]) {
      const inference = study(noisy, { lines });
      expect(inference.effects).toMatchObject(
        ["rxlev_dbm", "ci_db"].map((metric) => ({ metric, estimate: null, verdict: "insufficient_data" })),
      );
      expect(inference.mechanisms.map(({ verdict }) => verdict)).toEqual(Array(8).fill("not_testable"));
    }
  });
});

describe("warnings", () => {
  it("tell of a position error near the zone's width", () => {
    const blurred = [drive(roads(6), () => ({ rxlev_dbm: -70, position_error_m: 55 }))];
    expect(study(blurred).warnings).toEqual([expect.stringContaining("position error")]);
    expect(study(blurred).design.position_error_m).toBe(55);
    expect(study(blurred, { settings: { zone_m: 150 } }).warnings).toEqual([]);
  });

  it("tell of a reference beyond the search radius", () => {
    const inference = study(noisy, { settings: { zone_m: 2000 } });
    expect(inference.warnings).toEqual([expect.stringContaining("search radius")]);
    expect(effectOn(inference).verdict).toBe("insufficient_data");
  });
});

describe("the result", () => {
  it("is the same from stored evidence, and when asked for twice", () => {
    const context = contextOf([northLine()], [], { bin_m: 5 });
    const unstored = noisy.map((log) => summarise([evidence], binLog(log, context), context));
    const state = mergeOf([evidence], unstored, context).stateOf(evidence);
    expect(infer(state, context, { fieldCouplingIsSet: false })).toEqual(study(noisy));
    expect(infer(state, context, { fieldCouplingIsSet: false })).toEqual(study(noisy));
  });

  it("is plain JSON", () => {
    for (const inference of [study(noisy), study([]), study([drive(roads(1), () => ({ rxqual: 1, b_ut: 0 }))])]) {
      expect(JSON.parse(JSON.stringify(inference))).toStrictEqual(inference);
    }
  });

  it("fills every column of every table, and has the same tables when empty", () => {
    const inferenceTables = (inference) => Object.values(views).map((view) => tableOf(view, inference));
    const tables = inferenceTables(study(noisy));
    for (const { name, columns, rows } of tables) {
      expect(rows.length, name).toBeGreaterThan(0);
      for (const column of columns) expect(cellOf(rows[0], column), `${name}.${column.name}`).not.toBeUndefined();
    }
    expect(inferenceTables(study([]))).toEqual(tables.map((table) => ({ ...table, rows: [] })));
    expect(
      views.EFFECTS.columns
        .slice(0, 7)
        .map(({ name }) => name)
        .join(),
    ).toBe("tech,metric,estimate,low,high,stretches,verdict");
  });
});
