import type { AnalysisContext } from "../../analysis/context.js";
import { RoadBuilder } from "../../analysis/road/builder.js";
import type { RoadTable } from "../../analysis/road/table.js";
import { summarise } from "../../analysis/tally.js";
import { EVENTS } from "../../domain/log.js";
import { SAMPLES } from "../../domain/sample.js";
import { TALLIES } from "../../report/parts.js";
import { decodeParquet } from "../../store/parquet/file.js";
import type { Store } from "../../store/store.js";
import { readRows } from "../../store/tables.js";
import { summariseKey } from "./keys.js";
import type { PlaceResult, SummariseResult } from "./results.js";
import type { StageContext } from "./stage-context.js";

/** The table of road of a log that an earlier run placed, and that has at most so many samples. */
export function storedRoad(
  log: string,
  samples: number,
  { files }: PlaceResult,
  { settings }: AnalysisContext,
  store: Store,
): RoadTable {
  const road = new RoadBuilder(log, samples, settings);
  if (files.samples) for (const batch of decodeParquet(SAMPLES.columns, store.require(files.samples))) road.add(batch);
  return road.finish(files.events ? readRows(EVENTS, files.events, store) : []);
}

export function summariseStage(
  road: RoadTable,
  place: PlaceResult,
  { context, analysis }: StageContext,
  store: Store,
): SummariseResult {
  const summary = store.putPacked(summarise(TALLIES, road, analysis));
  return store.remember({ key: summariseKey(place.key, context), value: null, files: { summary } });
}
