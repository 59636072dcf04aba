import type { Outcome, Task } from "../stages/task.js";

/** Runs tasks in this thread, on other threads, or on other machines. */
export interface Runner {
  /** Starts the tasks in order. A promise that is never awaited fails in silence. */
  runAll<Of extends Task>(tasks: Of[]): Promise<Outcome<Of>>[];
  /** Stops whatever is still running. */
  close(): Promise<void>;
}

/** Marks a promise as handled, so that a caller that stops at the first failure need not await the others. */
export function markHandled<Value>(promise: Promise<Value>): Promise<Value> {
  promise.catch(() => {});
  return promise;
}
