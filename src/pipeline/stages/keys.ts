import type { LogFacts } from "../../domain/log.js";
import { programBuild } from "../../domain/package.js";
import { sha256Of } from "../../store/hash.js";
import type { Period } from "../settings/days.js";
import type { RunContext } from "./context.js";
import type { LogJob } from "./results.js";
import { gpsOffsetMs, tracksFor } from "./tracks.js";

/** Makes the key `STAGE/HASH`. The hash covers the program's build and all else that the stage's result depends on. */
export function stageKey(stage: string, ...causes: unknown[]): string {
  return `${stage}/${sha256Of(JSON.stringify([programBuild(), causes]))}`;
}

/**
 * The key leaves out the file's name, so that a log that is renamed or moved is not parsed again. The options hold
 * `method_version`, so it counts in every key that is made from this one.
 */
export function readKey({ input, options, sides = [] }: LogJob): string {
  return stageKey("read", input.role, input.sha256, options, ...sides.map(({ sha256 }) => sha256));
}

export function trackKey(job: LogJob, { settings, period }: RunContext, facts: LogFacts): string {
  const offsetMs = gpsOffsetMs(settings);
  return stageKey("track", readKey(job), job.input.name, offsetMs, clippedRangeMs(period, facts, offsetMs));
}

export function placeKey(job: LogJob, facts: LogFacts, context: RunContext): string {
  const { settings, vertices, sectors, period } = context;
  const { gps_offset_s: offsetS, ...gapLimits } = settings.locate;
  const tracks = tracksFor(job.input.name, facts, context).map((track) => [track.parsed.sha256, offsetS]);
  const geodata = [vertices.sha256, sectors.sha256];
  return stageKey(
    "place",
    readKey(job),
    job.input.name,
    clippedRangeMs(period, facts),
    gapLimits,
    tracks,
    geodata,
    settings.join,
    settings.exposure,
    settings.analysis.bin_m,
  );
}

export function summariseKey(placed: string, { settings }: RunContext): string {
  return stageKey("summarise", placed, settings.analysis, settings.targets);
}

/** Gives the file's time range, clipped to the period. Periods that clip a file alike thus share its results. */
function clippedRangeMs({ startMs, endMs }: Period, facts: LogFacts, offsetMs = 0): [number, number] {
  return [
    Math.max(startMs, (facts.first_time_ms ?? 0) + offsetMs),
    Math.min(endMs, (facts.last_time_ms ?? 0) + offsetMs + 1),
  ];
}
