import { InputError, StrayFileError } from "../../domain/errors.js";
import type { InputFile } from "../../ingest/source.js";
import type { FileRecord } from "../../store/manifest.js";
import type { Store } from "../../store/store.js";
import { hasChanged, reasonOf, type FileStamp } from "../inputs/input.js";
import { Stopwatch } from "../stopwatch.js";
import { type Digest, digestOf } from "./digest.js";
import type { MapJob, MapResult } from "./map.js";
import type { LogJob, LogResult, TrackResult } from "./results.js";

/** A task that needs only one input file and the store. It is plain JSON, and so is its outcome. */
export type FileTask = { file: InputFile; stamp: FileStamp } & (
  | { stage: "digest" }
  | { stage: "track"; job: LogJob; context: FileRecord }
  | { stage: "log"; job: LogJob; context: FileRecord }
);

export type Task = FileTask | { stage: "map"; job: MapJob; context: FileRecord };

export interface ResultByStage {
  digest: Digest;
  track: TrackResult;
  log: LogResult;
  map: MapResult;
}

/** Why a file gave no result. `failed` comes only from a queue, for a task that killed every worker that took it. */
export interface Fault {
  fault: "refused" | "stray" | "changed" | "failed";
  reason: string;
}

export type Outcome<Of extends Task = Task> =
  { result: ResultByStage[Of["stage"]]; timesMs: Record<string, number> } | (Of extends FileTask ? Fault : never);

const CHANGED: Fault = { fault: "changed", reason: "changed while it was being read." };

/**
 * Runs a task, in the main thread, a local thread or a worker. A bad input file gives a `Fault`; other errors throw.
 */
export async function runTask(task: Task, store: Store): Promise<Outcome> {
  const watch = new Stopwatch();
  try {
    const result = await perform(task, store, watch);
    return task.stage === "digest" && hasChanged(task) ? CHANGED : { result, timesMs: watch.totalsMs };
  } catch (error) {
    if (!(error instanceof InputError) || task.stage === "map") throw error;
    if (hasChanged(task)) return CHANGED;
    const isStray = error instanceof StrayFileError && !task.file.named;
    return { fault: isStray ? "stray" : "refused", reason: reasonOf(error, task.file) };
  }
}

/** A thread loads only the stages that it is given. */
async function perform(task: Task, store: Store, watch: Stopwatch): Promise<ResultByStage[Task["stage"]]> {
  switch (task.stage) {
    case "digest":
      return watch.time("hash", () => digestOf(task.file));
    case "track":
      return (await import("./process.js")).processTrack(task.job, task.context, store, watch);
    case "log":
      return (await import("./process.js")).processLog(task.job, task.context, store, watch);
    case "map":
      return watch.time("report", async () => (await import("./map.js")).mapStage(task.job, task.context, store));
  }
}
