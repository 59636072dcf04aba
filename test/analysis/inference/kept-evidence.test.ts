import { describe, expect, it } from "vitest";
import { gatherEvidence } from "../../../src/analysis/inference/evidence.js";
import { Inferrer } from "../../../src/analysis/inference/infer.js";
import { seededRandom } from "../../../src/domain/random.js";
import { pack, unpack } from "../../../src/store/pack.js";
import { binLog, contextOf } from "../../bench/calibration/campaign.js";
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
  return { name: `day-${100 + day}`, evidence: gatherEvidence(binLog(log, context), context) };
});

function merge(logs, state?) {
  const inferrer = new Inferrer(context, { fieldCouplingIsSet: false });
  if (state) inferrer.restore(state);
  for (const { name, evidence } of logs) inferrer.add(name, evidence);
  return inferrer;
}
const bytesOf = (inferrer) => Buffer.concat(pack(inferrer.snapshot()));

describe("the evidence that is kept", () => {
  it("holds a few drives at each spot, and all that a rarely driven road has", () => {
    const { stretches, effects } = merge(days).finish();
    expect(stretches.map(({ crossings }) => crossings).sort()).toEqual([1, 4, 4, 4, 4, 4]);
    expect(Math.abs(effects[0].estimate + 3)).toBeLessThan(1);
    expect(bytesOf(merge(days)).length).toBeLessThan(1.3 * bytesOf(merge(days.slice(0, 4))).length);
  });

  it("is the same in any order, and however often the merge was stopped and resumed", () => {
    let resumed = merge([]);
    for (let first = 0; first < days.length; first += 7) {
      resumed = merge(days.slice(first, first + 7), unpack(bytesOf(resumed)));
      resumed.finish();
    }
    for (const other of [resumed, merge(days.toReversed())]) {
      expect(bytesOf(other).equals(bytesOf(merge(days)))).toBe(true);
      expect(other.finish()).toEqual(merge(days).finish());
    }
  });

  it("gives the effects alone as the whole inference does", () => {
    expect(merge(days).effects()).toEqual(merge(days).finish().effects);
  });
});
