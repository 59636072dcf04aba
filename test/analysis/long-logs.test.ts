import fc from "fast-check";
import { expect, it } from "vitest";
import { summarise } from "../../src/analysis/tally.js";
import { seededRandom } from "../../src/domain/random.js";
import { dropConstantValues } from "../../src/ingest/logs/constant-values.js";
import { withCorrections } from "../../src/pipeline/audit/corrections.js";
import { clipToPeriod } from "../../src/pipeline/stages/log-tables.js";
import { TALLIES } from "../../src/report/parts.js";
import { mergeOf } from "../support/road.js";
import { at, batchOf, contextOf, drive, joinedRoad, straightLine } from "./description/campaigns.js";
import { drive as driveLegs, effectOn, inZone, shadowing, study } from "./inference/scene.js";

it("gives the same figures wherever a log is cut into batches", () => {
  const context = contextOf({ lines: [straightLine(6)] });
  const { normal, uniform } = seededRandom(5);
  // Two handsets take turns. Columns come and go, one handset waits, and some rows have no position.
  const [first, second] = ["a", "b"].map((device, index) =>
    drive(
      [300 + 900 * index, -1500],
      [500 + 900 * index, 1500],
      (_, northM) => ({
        ...{ device, operator: northM > 1200 ? "B" : "A", cell: northM > -900 ? `${Math.floor(northM / 400)}` : null },
        ...{ tech: uniform() < 0.3 ? "NR" : "LTE", rsrp_dbm: -108 + 9 * Math.sin(northM / 150) + normal() },
        ...(northM > -600 && northM < 700 && { sinr_db: 2 + 4 * normal() }),
        ...(index === 1 && northM > 200 && northM < 400 && at(1300, 200)),
        ...(uniform() < 0.02 && { lon: null, lat: null }),
      }),
      { stepM: 3.3 },
    ),
  );
  const rows = first.flatMap((row, index) => [row, second[index]]);
  const figuresOf = (cuts) => {
    const starts = [0, ...cuts.toSorted((a, b) => a - b)];
    const batches = starts.map((start, index) => batchOf(rows.slice(start, starts[index + 1]), start));
    const summary = summarise(TALLIES, joinedRoad({ name: "log", batches }, context), context);
    return [mergeOf(TALLIES, [summary], context).describe(), summary.at(-1)];
  };
  const whole = figuresOf([]);
  const { findings, service } = whole[0];
  expect([findings, service.weak_spots, service.cells].map(({ length }) => length > 0)).toEqual([true, true, true]);
  const cuts = fc.uniqueArray(fc.integer({ min: 1, max: rows.length - 1 }), { minLength: 1, maxLength: 40 });
  fc.assert(
    fc.property(cuts, (at) => void expect(figuresOf(at)).toEqual(whole)),
    { seed: 1, numRuns: 12 },
  );
});

it("finds a loss of 15 dB that lies just past the end of a batch, against the road before it", () => {
  const shadow = shadowing(1, 3, 50_000);
  const [whole] = driveLegs(
    [
      [
        [-20_005, 0],
        [395, 0],
      ],
    ],
    (x) => ({ rxlev_dbm: -70 + shadow(x) - inZone(x, 15) }),
  ).batches;
  const cutMs = whole.numbers.time[whole.length - 80];
  const batches = [
    { startMs: -Infinity, endMs: cutMs },
    { startMs: cutMs, endMs: Infinity },
  ].map((period) => clipToPeriod(whole, period));
  const { verdict, low, high } = effectOn(study([{ name: "log", batches }]));
  expect([verdict, low < -15, high > -15]).toEqual(["degraded", true, true]);
});

it.each([40, 20])("keeps a SINR that moves while the log names its only operator, in batches of %i", (size) => {
  const rows = Array.from({ length: 40 }, (_, row) => {
    return {
      tech: "LTE",
      rsrp_dbm: -80 - ((7 * row) % 20),
      sinr_db: 5,
      ...(row < 20 && { operator: "A", sinr_db: row }),
    };
  });
  const batches = [0, size]
    .filter((start) => start < 40)
    .map((start) => batchOf(rows.slice(start, start + size), start));
  dropConstantValues({ batches, facts: { nulled: {}, warnings: [], columns_used: {} } });
  expect(batches.flatMap(({ numbers }) => [...numbers.sinr_db])).toEqual(rows.map((row) => row.sinr_db));
});

it("is named as the correction where an older report has a long log, but not for what was read", () => {
  const names = [
    "inference.effects[0].estimate",
    "tables/coverage.csv[3].km",
    "cells.km",
    "samples.lon",
    "tables/logs.csv[0].samples",
  ];
  const explained = (version, samples) =>
    withCorrections({
      reported: { provenance: { version, logs: [{ samples }] } },
      differences: names.map((name) => ({ name })),
    }).map(({ correction }) => /^Corrected in 0.3.0: A log of over 32,768/.test(correction));
  expect(explained("0.2.0", 32_769)).toEqual([true, true, true, false, false]);
  expect([...explained("0.2.0", 32_768), ...explained("0.3.0", 32_769)]).not.toContain(true);
});
