import { describe, expect, it } from "vitest";
import { measure } from "../../../src/analysis/service/kpis.js";
import { at, batchOf, contextOf, describeLogs, drive, START_MS, straightLine } from "../description/campaigns.js";

const KINDS = {
  A: "call_attempt",
  C: "call_connected",
  E: "call_end",
  D: "call_drop",
  F: "call_failure",
  a: "handover_attempt",
  h: "handover",
  f: "handover_failure",
};

/** An event for each letter, two seconds apart. */
const eventsOf = (letters, more = () => ({})) =>
  [...letters].map((letter, index) => {
    return {
      kind: KINDS[letter],
      time: START_MS + 2000 * (index + 1),
      source_line: index,
      tech: "GSM",
      ...more(index),
    };
  });

const serviceOf = (events, rows = drive([0, 0], [1000, 0]), context = contextOf()) =>
  describeLogs(context, [{ name: "log", batches: [batchOf(rows)], events }]).service;

/** `count/total cut_off unmatched` of each rate in a scope. */
const countsOf = ({ kpis }, scope = "all", operator = null) =>
  kpis
    .filter((row) => row.scope === scope && row.operator === operator && row.count !== null)
    .map((row) => `${row.count}/${row.total} ${row.cut_off} ${row.unmatched}`);

describe("calls and handovers", () => {
  it.each([
    ["whole calls", "ACEACDAF", "2/3 0 0", "1/2 0 0"],
    ["a call that the log's end cuts off", "ACDAC", "2/2 0 0", "1/1 1 0"],
    ["a setup that the log's end cuts off", "ACEA", "1/1 1 0", "0/1 0 0"],
    ["a call under way at the log's start", "DACE", "1/1 0 0", "0/1 0 1"],
    ["an end or a drop before the call connects", "AEADACE", "1/3 0 0", "0/1 0 0"],
    ["an attempt with no outcome", "AACE", "1/2 0 0", "0/1 0 0"],
    ["a release logged after a drop", "ACDEACE", "2/2 0 0", "1/2 0 0"],
    ["a call whose attempt is not logged", "CDACE", "1/1 0 1", "1/2 0 0"],
    ["a logger that leaves out the connection", "AEADAF", "2/3 0 0", "1/2 0 0"],
    ["a logger that gives only drops", "DD", "0/0 0 0", "0/0 0 2"],
  ])("counts %s", (_, letters, setups, drops) => {
    expect(countsOf(serviceOf(eventsOf(letters))).slice(0, 2)).toEqual([setups, drops]);
  });

  it("counts handovers by their outcomes, with or without attempts", () => {
    expect(countsOf(serviceOf(eventsOf("ahafhaaha")))[2]).toBe("3/4 1 1");
  });

  it("counts a record that is written twice once", () => {
    const events = eventsOf("ACD").flatMap((event) => [event, event]);
    expect(countsOf(serviceOf(events)).slice(0, 2)).toEqual(["1/1 0 0", "1/1 0 0"]);
  });

  it("gives no figure where nothing was logged", () => {
    expect(serviceOf([]).kpis.map(({ scope, value, low }) => [scope, value, low])).toEqual(
      Array(4).fill(["all", null, null]),
    );
  });

  it("pairs the events of each handset apart, and puts them down to its operator", () => {
    const rows = drive([0, 0], [1000, 0]).flatMap((row, second) =>
      ["MS1", "MS2"].map((device) => ({ ...row, device, operator: `of ${device}`, time: START_MS + 1000 * second })),
    );
    const service = serviceOf(
      eventsOf("AACCDE", (index) => ({ device: `MS${1 + (index % 2)}` })),
      rows,
    );
    expect(countsOf(service, "operator", "of MS1")).toEqual(["1/1 0 0", "1/1 0 0"]);
    expect(countsOf(service, "operator", "of MS2")).toEqual(["1/1 0 0", "0/1 0 0"]);
    expect(service.kpis[2]).toMatchObject({ kpi: "call_setup_time_s", value: 4, total: 2 });
  });

  it("places a setup where it was attempted, a call where it ended, and neither without a position", () => {
    const northsM = [500, 400, 10, 20, 300, null, null];
    const events = eventsOf("ACDACEA", (index) => (northsM[index] === null ? {} : at(200, northsM[index])));
    const service = serviceOf(events, undefined, contextOf({ lines: [straightLine(3)] }));
    expect(countsOf(service, "zone")).toEqual(["1/1 0 0", "1/1 0 0"]);
    expect(countsOf(service, "outside")).toEqual(["1/1 0 0"]);
    expect(service.lost_calls).toMatchObject([{ kind: "dropped", log: "log", distance_m: 10 }]);
  });
});

describe("an indicator's interval", () => {
  /** The chance of at most `count` in `total`, summed term by term. */
  function binomialTail(count, total, chance) {
    let [logTerm, sum] = [total * Math.log1p(-chance), 0];
    for (let k = 0; k <= count; k++) {
      sum += Math.exp(logTerm);
      logTerm += Math.log(((total - k) / (k + 1)) * (chance / (1 - chance)));
    }
    return sum;
  }

  it.each([
    [1, 5],
    [5, 43],
    [52, 53],
    [999, 50_000],
    [1000, 50_000],
    [1000, 2000],
    [3, 1_000_000],
  ])("leaves 2.5 % of the binomial out at each end, for %i of %i", (count, total) => {
    const { low, high } = measure("call_drop_pct", { total, sum: count, squares: count });
    const slack = count < 1000 ? 0.006 : 0.05;
    const tailAt = (k, percent) => binomialTail(k, total, Math.min(Math.max(percent / 100, 1e-12), 1 - 1e-12));
    expect([tailAt(count, high - slack) > 0.025, tailAt(count, high + slack) < 0.025]).toEqual([true, true]);
    expect([tailAt(count - 1, low - slack) > 0.975, tailAt(count - 1, low + slack) < 0.975]).toEqual([true, true]);
  });
});
