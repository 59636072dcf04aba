import type { Store } from "../../store/store.js";
import { type Outcome, runTask, type Task } from "../stages/task.js";
import { markHandled, type Runner } from "./runner.js";
import { defaultJobs, startThreads } from "./threads.js";

/** Starting threads takes about as long as reading this much input. */
const WORTH_THREADS_BYTES = 8 * 2 ** 20;

/** Runs tasks on this machine. It starts threads only if `jobs` asks for them, or enough work comes at once. */
export function localRunner(store: Store, jobs?: number): Runner {
  const count = jobs ?? defaultJobs();
  const inline = inlineRunner(store);
  let threaded: Runner | undefined;
  return {
    runAll(tasks) {
      const bytes = tasks.reduce((sum, task) => sum + ("stamp" in task ? task.stamp.size : 0), 0);
      const isWorthIt = count > 1 && tasks.length > 1 && (jobs !== undefined || bytes > WORTH_THREADS_BYTES);
      if (isWorthIt) threaded ??= threadedRunner(store, count);
      return (threaded ?? inline).runAll(tasks);
    },
    close: async () => void (await Promise.all([inline.close(), threaded?.close()])),
  };
}

export function inlineRunner(store: Store): Runner {
  let last: Promise<unknown> = Promise.resolve();
  let closed = false;
  const runInTurn = (task: Task): Promise<Outcome> => {
    const outcome = last.then(() => (closed ? Promise.reject(new Error("The run has ended.")) : runTask(task, store)));
    return (last = markHandled(outcome));
  };
  return {
    runAll: <Of extends Task>(tasks: Of[]) => tasks.map(runInTurn) as Promise<Outcome<Of>>[],
    async close() {
      closed = true;
      await last.catch(() => {});
    },
  };
}

function threadedRunner(store: Store, count: number): Runner {
  const threads = startThreads(count);
  const run = (task: Task): Promise<Outcome> =>
    markHandled(threads.run({ task, store: store.dir, runId: store.runId }));
  return {
    runAll: <Of extends Task>(tasks: Of[]) => tasks.map(run) as Promise<Outcome<Of>>[],
    close: () => threads.close(),
  };
}
