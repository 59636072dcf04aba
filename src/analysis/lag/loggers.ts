import { compareText } from "../../domain/order.js";
import type { Agreement } from "./agreement.js";
import { bestLag, scoresByPatch } from "./best-lag.js";

/** Logs whose lags lie farther apart than this, with none between, are of different loggers. */
const APART_S = 2;
/** Where the pairs leave the lags open, this slight pull makes them as equal as they can be. */
const PULL = 0.01;
const ROUNDS = 300;

/** What the runs of two logs say of their lags: `a + sign × b = seconds`. */
interface Equation {
  a: string;
  b: string;
  sign: number;
  seconds: number;
}

/**
 * Sorts logs into loggers. No file says which device wrote it, so logs are taken as one logger's unless pairs of them
 * show clearly different lags. Where they do, the logs that no pair speaks for form a last group.
 */
export function groupByLag(agreements: readonly Agreement[]): string[][] {
  const logs = [...new Set(agreements.flatMap(({ logs }) => logs))].sort(compareText);
  const lagsS = solve(equationsOf(agreements));
  const groups: string[][] = [];
  let lastS = -Infinity;
  for (const [log, lagS] of [...lagsS].sort(([, a], [, b]) => a - b)) {
    if (lagS - lastS > APART_S) groups.push([]);
    groups.at(-1)!.push(log);
    lastS = lagS;
  }
  if (groups.length < 2) return [logs];
  return [...groups.map((group) => group.sort(compareText)), logs.filter((log) => !lagsS.has(log))];
}

function equationsOf(agreements: readonly Agreement[]): Equation[] {
  const byPair = new Map<string, Agreement[]>();
  for (const agreement of agreements) {
    const { logs, opposite, scores } = agreement;
    const isSorted = compareText(...logs) <= 0;
    const sorted: Agreement = isSorted
      ? agreement
      : { ...agreement, logs: [logs[1], logs[0]], scores: opposite ? scores : scores.toReversed() };
    const pair = `${opposite}\0${sorted.logs.join("\0")}`;
    if (!byPair.has(pair)) byPair.set(pair, []);
    byPair.get(pair)!.push(sorted);
  }
  return [...byPair.values()].flatMap((pair) => {
    const [{ logs, opposite }] = pair;
    const best = bestLag(scoresByPatch(pair));
    return best ? [{ a: logs[0], b: logs[1], sign: opposite ? 1 : -1, seconds: 2 * best.lagS }] : [];
  });
}

/** Solves for each log's lag by least squares, one log at a time. All start at the mean lag that opposite runs give. */
function solve(equations: readonly Equation[]): Map<string, number> {
  const opposite = equations.filter(({ sign }) => sign > 0);
  const commonS = opposite.reduce((sum, { seconds }) => sum + seconds / 2, 0) / Math.max(1, opposite.length);
  const byLog = new Map<string, Equation[]>();
  for (const equation of equations) {
    const { a, b, sign, seconds } = equation;
    for (const own of [equation, { a: b, b: a, sign, seconds: sign * seconds }]) {
      byLog.set(own.a, [...(byLog.get(own.a) ?? []), own]);
    }
  }
  const lagsS = new Map([...byLog.keys()].sort(compareText).map((log) => [log, commonS]));
  for (let round = 0; round < ROUNDS; round++) {
    for (const [log, own] of byLog) {
      let sum = PULL * commonS;
      for (const { b, sign, seconds } of own) sum += b === log ? seconds / 2 : seconds - sign * lagsS.get(b)!;
      lagsS.set(log, sum / (own.length + PULL));
    }
  }
  return lagsS;
}
