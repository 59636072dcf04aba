import { TECHS } from "../../domain/metrics.js";
import { compareText } from "../../domain/order.js";
import { figure, isoTime } from "../description/figure.js";
import { Kept } from "../sums/kept.js";
import { tally } from "../tally.js";
import type { LostCall } from "./result.js";
import { type ServedTrial, servedTrials } from "./serving.js";
import { isLostCall } from "./trials.js";

export const MAX_LOST_CALLS = 1000;

/** The latest calls that dropped or were never set up. */
export const lostCalls = tally({
  start: () => ({ calls: new Kept(latestOf) }),
  count({ calls }, road, context) {
    const lost = servedTrials(road, context).filter(isLostCall);
    calls.add(lost.map((trial) => lostCall(trial, road.log)));
  },
  describe: ({ calls }) => ({ service: { lost_calls: [...calls.items()] } }),
});

function latestOf(calls: LostCall[]): LostCall[] {
  return calls
    .toSorted((a, b) => compareText(a.time, b.time) || compareText(a.log, b.log) || a.source_line - b.source_line)
    .slice(-MAX_LOST_CALLS);
}

function lostCall({ of, end, atEnd: { operator, tech, cell } }: ServedTrial, log: string): LostCall {
  return {
    ...{ log, kind: of === "call" ? "dropped" : "failed", source_line: end.source_line, time: isoTime(end.time) },
    ...{ lon: figure(end.lon ?? NaN, 6), lat: figure(end.lat ?? NaN, 6) },
    ...{ operator, tech: TECHS[tech] ?? null, cell, distance_m: figure(end.distance_m ?? NaN, 1) },
  };
}
