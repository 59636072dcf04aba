import type { Queue } from "bullmq";
import { InputError } from "../../domain/errors.js";
import type { Store } from "../../store/store.js";
import type { Outcome, Task } from "../stages/task.js";
import type { Assignment } from "./threads.js";

const ATTEMPTS = 3;
/** This many jobs keep hundreds of workers busy, yet are little for Redis to hold or for a killed run to leave. */
const MAX_QUEUED = 1000;
/** Redis drops the results that a killed run left behind after this long. */
const KEEP_RESULTS_S = 3600;
/** A Redis that loses one job more often than this is evicting it, and would do so for ever. */
const MAX_LOSSES = 5;

/**
 * This prefix marks a failure of the worker's machine rather than of the log, such as a full disk or a missing mount.
 */
export const MACHINE_FAULT = "On a worker: ";

const FAILED_REASON =
  "failed on every worker that took it. The workers' output has the cause; `driveline inspect` tries the file alone.";

export interface JobData extends Assignment {
  /** No other job of the run is in the queue, so a failure is this job's own. */
  alone: boolean;
}

interface PendingTask {
  task: Task;
  alone: boolean;
  losses: number;
  resolve(outcome: Outcome): void;
  reject(error: unknown): void;
}

/** Tracks one run's tasks in Redis. Each is also kept here until it has an outcome, since Redis may lose it. */
export class QueuedTasks {
  private readonly unqueued: PendingTask[] = [];
  /** Tasks that failed among others. One log that kills a worker takes that worker's other jobs down with it. */
  private readonly suspects: PendingTask[] = [];
  private readonly queued = new Map<string, PendingTask>();
  private jobCount = 0;

  constructor(
    private readonly queue: Queue<JobData, Outcome>,
    private readonly store: Store,
  ) {}

  get isEmpty(): boolean {
    return this.unqueued.length + this.suspects.length + this.queued.size === 0;
  }

  add(task: Task): Promise<Outcome> {
    return new Promise((resolve, reject) => this.unqueued.push({ task, alone: false, losses: 0, resolve, reject }));
  }

  /** Puts the next tasks into Redis. */
  async enqueue(): Promise<void> {
    const { dir, runId } = this.store;
    const jobs = this.takeNext().map((waiting) => {
      const { task, alone } = waiting;
      const jobId = `${runId}-${++this.jobCount}`;
      this.queued.set(jobId, waiting);
      const kept = { age: KEEP_RESULTS_S };
      const opts = {
        jobId,
        attempts: alone ? 1 : ATTEMPTS,
        backoff: { type: "exponential", delay: 250 },
        removeOnComplete: kept,
        removeOnFail: kept,
      };
      return { name: task.stage, data: { task, store: dir, runId, alone }, opts };
    });
    if (jobs.length > 0) await this.queue.addBulk(jobs);
  }

  /** Settles the jobs that have ended. It polls, because a listener would miss events while the connection is down. */
  async collect(): Promise<void> {
    if (this.queued.size === 0) return;
    for (const job of await this.queue.getJobs(["completed", "failed"])) {
      const waiting = job && this.queued.get(job.id!);
      if (!waiting) continue;
      this.queued.delete(job.id!);
      if (job.returnvalue) waiting.resolve(job.returnvalue);
      else if (job.failedReason?.startsWith(MACHINE_FAULT))
        waiting.reject(Object.assign(new Error(job.failedReason), { syscall: "queue" }));
      else if (waiting.alone) waiting.resolve({ fault: "failed", reason: FAILED_REASON });
      else this.suspects.push({ ...waiting, alone: true });
      await job.remove();
    }
  }

  /** Takes back the jobs that Redis has forgotten, by a restart or by eviction, to be queued again. Gives their count. */
  async recoverLost(): Promise<number> {
    const ids = [...this.queued.keys()];
    const areLost = await Promise.all(
      ids.map(async (id) => (await this.queue.getJobState(id)) === "unknown" || !(await this.queue.getJob(id))),
    );
    const lost = ids.filter((_, index) => areLost[index]);
    for (const id of lost.toReversed()) {
      const waiting = this.queued.get(id)!;
      if (++waiting.losses > MAX_LOSSES) {
        throw new InputError("Redis keeps losing this run's jobs", {
          remedy: "Start it with --maxmemory-policy noeviction, and run again: finished logs are kept.",
        });
      }
      this.queued.delete(id);
      (waiting.alone ? this.suspects : this.unqueued).unshift(waiting);
    }
    return lost.length;
  }

  rejectAll(error: unknown): void {
    for (const waiting of [...this.unqueued.splice(0), ...this.suspects.splice(0), ...this.queued.values()])
      waiting.reject(error);
  }

  async removeFromRedis(): Promise<void> {
    await Promise.all([...this.queued.keys()].map((id) => this.queue.remove(id)));
  }

  /** A suspect waits for the queue to empty, and then has it to itself. */
  private takeNext(): PendingTask[] {
    if (this.suspects.length > 0) return this.queued.size === 0 ? this.suspects.splice(0, 1) : [];
    const [first] = this.queued.values();
    return first?.alone ? [] : this.unqueued.splice(0, MAX_QUEUED - this.queued.size);
  }
}
