import type { RunContext, TrackRef } from "../stages/context.js";
import { recallTrack } from "../stages/recall.js";
import type { LogJob } from "../stages/results.js";
import { gpsOffsetMs } from "../stages/tracks.js";
import type { RunServices } from "../services.js";
import type { StoreEntries } from "./store-entries.js";
import type { InputList } from "./input-list.js";
import { outcomesOf } from "./outcomes.js";
import { fileWarnings } from "./warnings.js";

/** Reads the separate GPS tracks, and gives those that touch the chosen days. */
export async function loadTracks(
  jobs: LogJob[],
  context: RunContext,
  storeEntries: StoreEntries,
  inputList: InputList,
  services: RunServices,
): Promise<TrackRef[]> {
  const tracks: TrackRef[] = [];
  const offsetMs = gpsOffsetMs(context.settings);
  for await (const [{ input }, outcome] of outcomesOf("track", jobs, context, recallTrack, services)) {
    if ("fault" in outcome) {
      inputList.setAside(input, outcome);
      continue;
    }
    const { read, tables } = outcome.result;
    if (!tables) continue;
    inputList.use(input);
    storeEntries.keep(read, tables);
    const { first_time_ms: firstMs, last_time_ms: lastMs, zone_assumed: zoneAssumed } = read.value;
    for (const warning of fileWarnings(input.name, read.value)) inputList.warn(warning);
    if (zoneAssumed)
      inputList.warn(
        `${input.name}: It states no zone, so its times are taken as UTC. Set --timezone if they are local.`,
      );
    if (firstMs === null || lastMs === null) continue;
    tracks.push({
      name: input.name,
      parsed: read.files.parsed,
      firstMs: firstMs + offsetMs,
      lastMs: lastMs + offsetMs,
    });
  }
  return tracks;
}
