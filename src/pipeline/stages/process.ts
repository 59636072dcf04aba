import type { FileRecord } from "../../store/manifest.js";
import type { Store } from "../../store/store.js";
import type { Stopwatch } from "../stopwatch.js";
import type { RunContext } from "./context.js";
import { placeKey, readKey, summariseKey, trackKey } from "./keys.js";
import { putFixesEventsRejects, shiftFixes } from "./log-tables.js";
import { type PlacedListener, placeStage } from "./place.js";
import { readStage, readTrackStage } from "./read.js";
import { liesWithin, touchesPeriod } from "./recall.js";
import type { LogJob, LogResult, PlaceResult, ReadResult, StoredLogFiles, TrackResult } from "./results.js";
import { LoggedValueKeeper, reopenLog, storeUnplaced } from "./stored-log.js";
import { Summariser } from "./summarise.js";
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
  const summariser = new Summariser(stageContext.analysis);

  const known = store.recall<ReadResult>(readKey(job));
  const placed = known && store.recallWhole<PlaceResult>(placeKey(job, known.value, context));
  if (placed) watch.time("summarise", () => summariser.addStored(placed.files, store));
  const { read, place } = placed
    ? { read: known, place: placed }
    : await readAndPlace(job, stageContext, summariser, store, watch);
  if (!place) return { read };
  const key = summariseKey(place.key, context);
  return { read, place, summarise: watch.time("summarise", () => summariser.finish(key, store)) };
}

async function readAndPlace(
  job: LogJob,
  stageContext: StageContext,
  summariser: Summariser,
  store: Store,
  watch: Stopwatch,
): Promise<LogResult> {
  const { period } = stageContext.context;
  const { facts, log, known } = await readStage(job, store, watch);
  const remember = (files: StoredLogFiles): ReadResult => store.remember({ key: readKey(job), value: facts, files });
  const keeper = liesWithin(facts, period) ? new LoggedValueKeeper(log) : undefined;
  const listener: PlacedListener = {
    onSamples(batch, logged) {
      keeper?.note(logged, batch);
      watch.time("summarise", () => summariser.add(batch));
    },
    onEvents: (events) => (summariser.events = events),
  };
  const placeAll = (rows: typeof log): PlaceResult =>
    watch.time("place", () => placeStage(job, { facts, log: rows }, stageContext, listener, store, watch));

  if (keeper) {
    const place = placeAll(log);
    return { read: remember(keeper.store(place.files, store)), place };
  }
  // The views will lack the rows of other days, so this log needs a copy of its own.
  const read = known ?? remember(storeUnplaced(log, job.input.name, store));
  return touchesPeriod(facts, period)
    ? { read, place: placeAll(known ? log : reopenLog(read.files, store)!) }
    : { read };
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
