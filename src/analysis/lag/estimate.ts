import { compareText } from "../../domain/order.js";
import { round } from "../../domain/round.js";
import { type Agreement, compareRuns, PATCH_M } from "./agreement.js";
import { bestLag, scoresByPatch } from "./best-lag.js";
import { groupByLag } from "./loggers.js";
import type { Lag } from "./result.js";
import type { Run } from "./runs.js";

/** A handset's own averaging shifts its levels by up to about this much. */
const MIN_LAG_S = 2;
/** A lag is reported where the levels agree better at it than at none, by this many standard errors. */
const LAGGING_ERRORS = 2.5;
/** A road at a random angle crosses a square patch for about this share of its side. */
const ROAD_PER_PATCH = Math.PI / 4;
/** A group with under this share of the logs, and no estimate of its own, was probably set apart by chance. */
const MIN_GROUP_SHARE = 0.25;

/** Estimates the lag of each logger. The list is empty where no road was driven both ways. */
export function estimateLags(runsBySquare: readonly Run[][]): Lag[] {
  const agreements = compareRuns(runsBySquare);
  const lags = groupByLag(agreements).map((logs) => lagOf(logs, agreements));
  const count = lags.reduce((sum, { logs }) => sum + logs.length, 0);
  const standing = lags.filter(({ logs, lag_s }) => lag_s !== null || logs.length >= MIN_GROUP_SHARE * count);
  if (lags.length > 1 && standing.length < 2) {
    return [lagOf(lags.flatMap(({ logs }) => logs).sort(compareText), agreements)].filter(hasRoad);
  }
  return lags.filter(({ logs }) => logs.length > 0 && lags.some(hasRoad));
}

const hasRoad = ({ road_km }: Lag): boolean => road_km > 0;

/** Only opposite runs of the group's own logs count, so that no other logger's lag enters. */
function lagOf(logs: string[], agreements: readonly Agreement[]): Lag {
  const members = new Set(logs);
  const patches = scoresByPatch(
    agreements.filter(({ opposite, logs: [a, b] }) => opposite && members.has(a) && members.has(b)),
  );
  const road_km = round((patches.length * PATCH_M * ROAD_PER_PATCH) / 1000, 1);
  const best = bestLag(patches);
  const isLong = best !== undefined && Math.abs(best.lagS) >= MIN_LAG_S;
  if (!best || (isLong && best.errorsOverNone < LAGGING_ERRORS)) {
    return { logs, verdict: "undetermined", lag_s: null, low_s: null, high_s: null, road_km };
  }
  const verdict = isLong ? "lagging" : "no_detectable_lag";
  return { logs, verdict, lag_s: round(best.lagS, 1), low_s: best.lowS, high_s: best.highS, road_km };
}
