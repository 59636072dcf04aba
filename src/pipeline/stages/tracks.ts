import type { LogFacts } from "../../domain/log.js";
import { stemOf } from "../inputs/names.js";
import type { RunContext, TrackRef } from "./context.js";

/** Gives the tracks that overlap a log in time. If some of them share the stem of its name, it gives only those. */
export function tracksFor(name: string, facts: LogFacts, { tracks, settings }: RunContext): TrackRef[] {
  const { first_time_ms: firstMs, last_time_ms: lastMs } = facts;
  if (firstMs === null || lastMs === null) return [];
  const slackMs = 1000 * settings.locate.nearest_fix_s;
  const overlapping = tracks.filter((track) => track.firstMs - slackMs <= lastMs && track.lastMs + slackMs >= firstMs);
  const namesakes = overlapping.filter((track) => stemOf(track.name) === stemOf(name));
  return namesakes.length > 0 ? namesakes : overlapping;
}

export function gpsOffsetMs({ locate }: Pick<RunContext["settings"], "locate">): number {
  return Math.round(1000 * locate.gps_offset_s);
}
