import { describe, expect, it } from "vitest";
import { evidence } from "../../../src/analysis/inference/evidence.js";
import { infer, inferEffects } from "../../../src/analysis/inference/infer.js";
import { seededRandom } from "../../../src/domain/random.js";
import { unpack } from "../../../src/store/pack.js";
import { binLog, contextOf } from "../../bench/calibration/campaign.js";
import { mergeOf, packed, storedSummary } from "../../support/road.js";
import { drive, inZone, northLine, roads, sectorAt } from "./scene.js";

const random = seededRandom(7);
const context = contextOf([northLine()], [sectorAt("A", 700, 0)], { max_drives_per_spot: 4 });

/** Every day drives five roads, and the first day alone a sixth. */
const days = Array.from({ length: 40 }, (_, day) => {
  const log = drive(roads(day === 0 ? 6 : 5), (x) => ({
    cell: "A",
    rxlev_dbm: -70 + 3 * random.normal() - inZone(x, 3),
  }));
  const { numbers } = log.batches[0];
  numbers.time = numbers.time.map((timeMs) => timeMs + day * 86_400_000);
  return storedSummary([evidence], binLog({ ...log, name: `day-${100 + day}` }, context), context);
});

const merge = (summaries) => mergeOf([evidence], summaries, context);
const bytesOf = (merged) => packed(merged.save());
const finish = (merged) => infer(merged.stateOf(evidence), context, { fieldCouplingIsSet: false });

describe("the evidence that is kept", () => {
  it("holds a few drives at each spot, and all that a rarely driven road has", () => {
    const { stretches, effects } = finish(merge(days));
    expect(stretches.map(({ crossings }) => crossings).sort()).toEqual([1, 4, 4, 4, 4, 4]);
    expect(Math.abs(effects[0].estimate + 3)).toBeLessThan(1);
    expect(bytesOf(merge(days)).length).toBeLessThan(1.3 * bytesOf(merge(days.slice(0, 4))).length);
  });

  it("is the same in any order, and however often the merge was stopped and resumed", () => {
    let resumed = merge([]);
    for (let first = 0; first < days.length; first += 7) {
      resumed = merge([unpack(bytesOf(resumed)), ...days.slice(first, first + 7)]);
      finish(resumed);
    }
    for (const other of [resumed, merge(days.toReversed())]) {
      expect(bytesOf(other).equals(bytesOf(merge(days)))).toBe(true);
      expect(finish(other)).toEqual(finish(merge(days)));
    }
  });

  it("gives the effects alone as the whole inference does", () => {
    expect(inferEffects(merge(days).stateOf(evidence), context)).toEqual(finish(merge(days)).effects);
  });
});
