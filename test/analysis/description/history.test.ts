import { describe, expect, it } from "vitest";
import { unpack } from "../../../src/store/pack.js";
import { mergeOf, packed, storedSummary } from "../../support/road.js";
import { simulateCampaign } from "../../support/simulator/campaign.js";
import { batchOf, contextOf, DESCRIBING, drive, joinedRoad, readCampaign, straightLine } from "./campaigns.js";

const context = contextOf({ lines: [straightLine(6)] });
const SPARK = [760, 840];

const summaryOf = (log, within = context) => storedSummary(DESCRIBING, joinedRoad(log, within), within);

/** A pass along the line on a day of March 2024, with bad quality in the ranges given. Tower 3 is at 800 m. */
function pass(day, ranges = [], hour = 9) {
  const isBad = (eastM) => ranges.some(([from, to]) => eastM >= from && eastM < to);
  const rows = drive([0, 20], [2000, 20], (eastM) => ({ rxlev_dbm: -70, ci_db: 20, rxqual: isBad(eastM) ? 6 : 0 }));
  const startMs = Date.UTC(2024, 2, day, hour);
  const batch = batchOf(rows.map((row, at) => ({ ...row, time: startMs + 1000 * at })));
  return summaryOf({ name: `${day}-${hour}`, batches: [batch] });
}

const merged = (summaries, within = context) => mergeOf(DESCRIBING, summaries, within);
const findingsOf = (...logs) => merged(logs).describe().findings;
const statusOf = (...logs) => findingsOf(...logs)[0].status;

describe("a finding's history", () => {
  const twice = [pass(1, [SPARK]), pass(1, [SPARK], 10)];

  it("runs from its first affected pass to its last, in whatever order the logs come", () => {
    // The place begins 744 m along the road, which the 75th row is the first to pass.
    expect(findingsOf(pass(5, [SPARK]), pass(1), pass(3, [SPARK]))).toMatchObject([
      { first_seen: "2024-03-03T09:01:14.000Z", last_seen: "2024-03-05T09:01:14.000Z", status: "persisting" },
    ]);
  });

  it("is new on the last day, as the zone counts days", () => {
    expect(statusOf(pass(1), pass(2, [SPARK]))).toBe("new");
    const overMidnight = merged([pass(1, [SPARK], 22), pass(2, [SPARK], 2)]);
    expect(["UTC", "America/New_York"].map((zone) => overMidnight.describe(zone).findings[0].status)).toEqual([
      "persisting",
      "new",
    ]);
  });

  it("is gone after two clean passes on a later day, and not after one, nor on the same day", () => {
    expect(statusOf(...twice, pass(2), pass(2, [], 10))).toBe("gone");
    expect(statusOf(...twice, pass(2))).toBe("persisting");
    expect(statusOf(...twice, pass(1, [], 11), pass(1, [], 12))).toBe("new");
    expect(statusOf(...twice, pass(2), pass(3), pass(4, [SPARK]))).toBe("persisting");
  });

  it("needs more clean passes for a fault that came and went", () => {
    // Seen on two passes of five: it stays away twice with a chance of 0.36, and three times with 0.22.
    const flickering = [pass(1, [SPARK]), pass(2), pass(3), pass(4), pass(5, [SPARK]), pass(6), pass(7)];
    expect([statusOf(...flickering), statusOf(...flickering, pass(8))]).toEqual(["persisting", "gone"]);
  });

  it("ranks what is gone last, and asks for no work on it", () => {
    const other = [[1570, 1610]];
    const findings = findingsOf(...twice, pass(1, [SPARK], 11), pass(2), pass(3, other));
    expect(findings.map(({ tower_id, status }) => `${tower_id} ${status}`)).toEqual(["L/5 new", "L/3 gone"]);
    expect(findings[1].remedies).toEqual([expect.stringMatching(/^Nothing is needed/)]);
  });

  it("keeps its key when an adjoining place comes to lead", () => {
    const first = pass(1, [[880, 940]]);
    const wider = [
      [880, 920],
      [1000, 1140],
    ];
    const [before] = findingsOf(first);
    const [after] = findingsOf(first, pass(2, wider), pass(3, wider));
    expect([before.id, after.id]).toEqual(["suspected_coupling:L/span 3.1", "suspected_coupling:L/span 3.2"]);
    expect([before.key, after.key]).toEqual(Array(2).fill("GSM:suspected_coupling:L/span 3.1"));
  });
});

describe("a merge's snapshot", () => {
  it("resumes to the same description from any point, and disturbs nothing", async () => {
    const options = { seed: 2, crossings: 6, sparkingTower: 5, bothWays: true, lagS: [4] };
    const campaign = await readCampaign(simulateCampaign(options).files);
    const logs = campaign.logs.map((log) => summaryOf(log, campaign.context));
    const whole = merged(logs, campaign.context).describe();
    expect([whole.findings.length > 0, whole.lags[0].verdict]).toEqual([true, "lagging"]);
    for (const cut of [0, 3, logs.length]) {
      const first = merged(logs.slice(0, cut), campaign.context);
      const state = first.save();
      const bytes = packed(state);
      first.describe();
      const resumed = merged([unpack(Buffer.from(bytes))], campaign.context);
      for (const merge of [first, resumed]) {
        for (const summary of logs.slice(cut)) merge.add(summary);
        expect(JSON.stringify(merge.describe())).toBe(JSON.stringify(whole));
      }
      expect(packed(state).equals(bytes)).toBe(true);
    }
  });

  it("does not grow as the same road is driven again", () => {
    const logs = Array.from({ length: 60 }, (_, day) => pass(day + 1, [SPARK]));
    const [some, many] = [20, 60].map((count) => packed(merged(logs.slice(0, count)).save()).length);
    expect(many).toBeLessThan(1.02 * some);
    expect(findingsOf(...logs)[0]).toMatchObject({ tested_passes: 60, tested_bins: 720, affected_bins: 480 });
  });
});
