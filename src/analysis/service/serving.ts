import type { PlacedEvent } from "../../domain/log.js";
import { TECHS } from "../../domain/metrics.js";
import { MAX_SILENCE_MS } from "../road/breaks.js";
import { type Connection, oncePerRoad, type Stay } from "../road/table.js";
import { type Trial, trialsOf } from "./trials.js";

/** What served at some moment, as far as it is known. `tech` indexes `TECHS`, or is -1. */
export interface Server {
  operator: string | null;
  tech: number;
  cell: string | null;
}

/** Events name no cell or operator, so a trial gets those of its start and its end from the samples. */
export type ServedTrial = Trial & Record<"atStart" | "atEnd", Server>;

export const servedTrials = oncePerRoad(({ events, connections }): ServedTrial[] =>
  trialsOf(events).map((trial) => {
    return { ...trial, atStart: serverAt(connections, trial.start), atEnd: serverAt(connections, trial.end) };
  }),
);

/**
 * The cell is the one that served just before the event, in the event's technology: the row of a handover or a drop
 * may already show the next cell. The operator is that of the nearest samples, earlier ones first.
 */
function serverAt(connections: readonly Connection[], { device, tech, time }: PlacedEvent): Server {
  const techIndex = tech ? TECHS.indexOf(tech) : -1;
  let nearest = { operator: null as string | null, rank: -Infinity };
  let serving: { server?: Server; silenceMs: number } = { silenceMs: MAX_SILENCE_MS };
  for (const { operator, stays, ...connection } of connections) {
    if (device && connection.device !== device) continue;
    const stay = lastStartedBefore(stays, time);
    // The latest earlier sample ranks highest. Later samples rank below 0, and the soonest of them highest.
    const rank = stay ? Math.min(stay.lastMs, time) : -stays[0].firstMs;
    if (operator !== null && rank > nearest.rank) nearest = { operator, rank };
    if (!stay || stay.cell === null || (tech && connection.tech !== techIndex)) continue;
    const silenceMs = Math.max(0, time - stay.lastMs);
    if (silenceMs <= serving.silenceMs)
      serving = { server: { operator, tech: connection.tech, cell: stay.cell }, silenceMs };
  }
  return serving.server ?? { operator: nearest.operator, tech: techIndex, cell: null };
}

function lastStartedBefore(stays: Stay[], timeMs: number): Stay | undefined {
  let [low, high] = [0, stays.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (stays[middle].firstMs < timeMs) low = middle + 1;
    else high = middle;
  }
  return stays[low - 1];
}
