import { availableParallelism } from "node:os";
import { pathToFileURL } from "node:url";
import { packagePath } from "../../domain/package.js";
import type { Outcome, Task } from "../stages/task.js";

/** Each thread holds a log and the network's index, and past this many the disk is the limit. */
const MAX_DEFAULT_JOBS = 8;

export function defaultJobs(): number {
  return Math.min(availableParallelism(), MAX_DEFAULT_JOBS);
}

/** A task, with what a thread or worker needs to open the run's store. */
export interface Assignment {
  task: Task;
  store: string;
  runId: string;
}

export interface ThreadPool {
  run(assignment: Assignment): Promise<Outcome>;
  close(): Promise<void>;
}

export function startThreads(count: number): ThreadPool {
  const started = import("piscina").then(({ Piscina }) => {
    const pool = new Piscina<Assignment, Outcome>({
      filename: pathToFileURL(packagePath("dist", "thread.js")).href,
      minThreads: count,
      maxThreads: count,
      recordTiming: false,
      // Logs are merged in order. Without this, one that finds every thread busy goes last, and the merge waits for it.
      stricterFIFO: true,
      // A program's own flags, such as --input-type, may make no sense in a thread.
      execArgv: [],
    });
    // A thread that dies also fails its task, which is where the failure is dealt with.
    return pool.on("error", () => {});
  });
  return { run: async (assignment) => (await started).run(assignment), close: async () => (await started).destroy() };
}
