import { InputError } from "../../domain/errors.js";
import type { LogFacts, ParsedLog } from "../../domain/log.js";
import { openSource } from "../../ingest/files/open.js";
import { readLog } from "../../ingest/logs/read-log.js";
import type { Store } from "../../store/store.js";
import { hasChanged } from "../inputs/input.js";
import type { Stopwatch } from "../stopwatch.js";
import { readKey } from "./keys.js";
import type { LogJob, ReadResult, TrackContent, TrackReadResult } from "./results.js";
import { type OpenLog, reopenLog } from "./stored-log.js";

/** Reopens a log from the store, or else parses its file. `known` is the store's record, if the log came from there. */
export async function readStage(
  job: LogJob,
  store: Store,
  watch: Stopwatch,
): Promise<{ facts: LogFacts; log: OpenLog; known?: ReadResult }> {
  const known = store.recall<ReadResult>(readKey(job));
  const stored = known && reopenLog(known.files, store);
  if (stored) return { facts: known.value, log: stored, known };
  const { facts, batches, ...rest } = await watch.time("read", () => parse(job));
  return { facts, log: { ...rest, batches: drain(batches) } };
}

/** Parses and stores a GPS track, unless the store has it. */
export async function readTrackStage(
  job: LogJob,
  store: Store,
  watch: Stopwatch,
): Promise<{ read: TrackReadResult; track: TrackContent }> {
  const key = readKey(job);
  const known = store.recall<TrackReadResult>(key);
  const stored = known && store.readPacked<TrackContent>(known.files.parsed);
  if (stored) return { read: known, track: stored };
  const { facts, fixes, rejects } = await watch.time("read", () => parse(job));
  const track = { fixes, rejects };
  return { read: store.remember({ key, value: facts, files: { parsed: store.putPacked(track) } }), track };
}

async function parse({ input, options, sides = [] }: LogJob): Promise<ParsedLog> {
  const reader = input.role === "gps" ? (await import("../../ingest/gps/read-track.js")).readTrack : readLog;
  const sideSources = sides.map(({ file }) => openSource(file));
  const parsed = await reader(openSource(input.file), options, sideSources);
  // What was read must not be kept under the hash of other bytes.
  if ([input, ...sides].some(hasChanged)) throw new InputError("changed while it was being read");
  return parsed;
}

function* drain<Item>(items: Item[]): Generator<Item> {
  while (items.length > 0) yield items.shift()!;
}
