import { randomUUID } from "node:crypto";
import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Job } from "bullmq";
import { codeOf, messageOf } from "../../domain/errors.js";
import { STORE_MARKER } from "../../store/open-store.js";
import type { FileTask, Outcome } from "../stages/task.js";
import { type JobData, MACHINE_FAULT } from "./queued-tasks.js";
import { announceWorker, connect, HEARTBEAT_MS, withTimeout, queueName, withdrawWorker } from "./redis.js";
import { defaultJobs, startThreads } from "./threads.js";

/** The work is on threads, so a worker that is alive renews its locks on time, and they can be short. */
const LOCK_MS = 6000;
const STALL_CHECK_MS = 2000;
/** A job that outlives more workers than this fails, and the run tries it once more, alone. */
const MAX_STALLS = 1;

export type WorkerEvent =
  | { event: "ready"; queue: string; jobs: number }
  | { event: "started" | "done"; stage: string; name: string }
  | { event: "warning"; message: string };

export interface WorkerOptions {
  /** The address of Redis, as `redis://…`. */
  queue: string;
  /** How many logs to work on at once. */
  jobs?: number;
  onEvent?: (event: WorkerEvent) => void;
}

export interface RunningWorker {
  /** Finishes the jobs in hand, and takes no more. */
  close(): Promise<void>;
}

/** Takes per-log work from a queue until it is closed. It must see the inputs and the store at the run's own paths. */
export async function startWorker({
  queue,
  jobs = defaultJobs(),
  onEvent: say = () => {},
}: WorkerOptions): Promise<RunningWorker> {
  const { bullmq, redis, label, options } = await connect(queue, say);
  const threads = startThreads(jobs);

  async function runJob({ data, stalledCounter }: Job<JobData>): Promise<Outcome> {
    if (data.alone && stalledCounter > 0) throw new Error("It killed a worker that had no other job of its run.");
    const { stage, file } = data.task as FileTask;
    say({ event: "started", stage, name: file.name });
    try {
      const unseen = [join(data.store, STORE_MARKER), file.path].find((path) => !existsSync(path));
      if (unseen)
        throw Object.assign(new Error(`${unseen} is not there. Mount it at that path on every worker.`), {
          code: "ENOENT",
        });
      const outcome = await threads.run(data);
      say({ event: "done", stage, name: file.name });
      return outcome;
    } catch (error) {
      say({ event: "warning", message: `${file.name}: ${messageOf(error)}` });
      throw /^E[A-Z]+$/.test(codeOf(error) ?? "") ? new Error(MACHINE_FAULT + messageOf(error)) : error;
    }
  }

  const worker = new bullmq.Worker<JobData, Outcome>(queueName(), runJob, {
    ...options,
    concurrency: jobs,
    lockDuration: LOCK_MS,
    stalledInterval: STALL_CHECK_MS,
    maxStalledCount: MAX_STALLS,
  });
  let lastTrouble: string | undefined;
  worker.on("error", (error) => {
    const trouble = `Redis at ${label}: ${codeOf(error) ?? messageOf(error)}. Trying again.`;
    if (trouble !== lastTrouble) say({ event: "warning", message: (lastTrouble = trouble) });
  });

  const id = randomUUID();
  await announceWorker(redis, id);
  const heartbeat = setInterval(
    () => redis.status === "ready" && announceWorker(redis, id).catch(() => {}),
    HEARTBEAT_MS,
  );
  say({ event: "ready", queue: label, jobs });

  return {
    async close() {
      const connected = redis.status === "ready";
      await (connected ? worker.close() : withTimeout(worker.close(true)).catch(() => {}));
      clearInterval(heartbeat);
      if (connected) await withTimeout(withdrawWorker(redis, id)).catch(() => {});
      redis.disconnect();
      await threads.close();
    },
  };
}
