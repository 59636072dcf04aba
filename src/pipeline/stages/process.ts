import type { RoadTable } from "../../analysis/road/table.js";
import type { FileRecord } from "../../store/manifest.js";
import type { Store } from "../../store/store.js";
import type { Stopwatch } from "../stopwatch.js";
import type { RunContext } from "./context.js";
import { placeKey, readKey, trackKey } from "./keys.js";
import { putFixesEventsRejects, shiftFixes } from "./log-tables.js";
import { type Placed, placeStage } from "./place.js";
import { readStage, readTrackStage } from "./read.js";
import { liesWithin, touchesPeriod } from "./recall.js";
import type { LogJob, LogResult, PlaceResult, ReadResult, StoredLogFiles, TrackResult } from "./results.js";
import { LoggedValueKeeper, reopenLog, storeUnplaced } from "./stored-log.js";
import { storedRoad, summariseStage } from "./summarise.js";
import { type StageContext, stageContextOf } from "./stage-context.js";
import { gpsOffsetMs } from "./tracks.js";

/** Takes one log through its stages, from the first whose result the store lacks. Running it twice does no harm. */
export async function processLog(
  job: LogJob,
  contextFile: FileRecord,
  store: Store,
  watch: Stopwatch,
): Promise<LogResult> {
  const stageContext = watch.time("join", () => stageContextOf(contextFile, store));
  const { context } = stageContext;

  const known = store.recall<ReadResult>(readKey(job));
  const placed = known && store.recallWhole<PlaceResult>(placeKey(job, known.value, context));
  const { read, place, road } = placed
    ? { read: known, place: placed }
    : await readAndPlace(job, stageContext, store, watch);
  if (!place) return { read };
  const summarise = watch.time("summarise", () => {
    const table = road ?? storedRoad(job.input.name, read.value.samples, place, stageContext.analysis, store);
    return summariseStage(table, place, stageContext, store);
  });
  return { read, place, summarise };
}

async function readAndPlace(
  job: LogJob,
  stageContext: StageContext,
  store: Store,
  watch: Stopwatch,
): Promise<LogResult & { road?: RoadTable }> {
  const { period } = stageContext.context;
  const { facts, log, known } = await readStage(job, store, watch);
  const remember = (files: StoredLogFiles): ReadResult => store.remember({ key: readKey(job), value: facts, files });
  const placeAll = (rows: typeof log, keeper?: LoggedValueKeeper): Placed =>
    watch.time("place", () => placeStage(job, { facts, log: rows, keeper }, stageContext, store, watch));

  if (liesWithin(facts, period)) {
    const keeper = new LoggedValueKeeper(log);
    const placed = placeAll(log, keeper);
    return { read: remember(keeper.store(placed.place.files, store)), ...placed };
  }
  // The views will lack the rows of other days, so this log needs a copy of its own.
  const read = known ?? remember(storeUnplaced(log, job.input.name, store));
  return touchesPeriod(facts, period) ? { read, ...placeAll(known ? log : reopenLog(read.files, store)!) } : { read };
}

export async function processTrack(
  job: LogJob,
  contextFile: FileRecord,
  store: Store,
  watch: Stopwatch,
): Promise<TrackResult> {
  const context = store.requirePacked<RunContext>(contextFile);
  const { read, track } = await readTrackStage(job, store, watch);
  const offsetMs = gpsOffsetMs(context.settings);
  if (!touchesPeriod(read.value, context.period, offsetMs)) return { read };
  const content = { fixes: shiftFixes(track.fixes, offsetMs), events: [], rejects: track.rejects };
  const files = putFixesEventsRejects(store, job.input.name, content, context.period);
  return { read, tables: store.remember({ key: trackKey(job, context, read.value), value: null, files }) };
}
