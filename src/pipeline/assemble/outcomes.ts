import { setImmediate } from "node:timers/promises";
import type { Store } from "../../store/store.js";
import type { RunContext } from "../stages/context.js";
import { readKey } from "../stages/keys.js";
import type { LogJob } from "../stages/results.js";
import type { Fault, FileTask, ResultByStage } from "../stages/task.js";
import type { RunServices } from "../services.js";

export type OutcomeOf<Stage extends keyof ResultByStage> =
  { result: ResultByStage[Stage]; timesMs: Record<string, number> } | Fault;

/** Yields each job with its outcome, in order. A job is run only if `recall` cannot answer it from the store. */
export async function* outcomesOf<Stage extends "log" | "track">(
  stage: Stage,
  jobs: LogJob[],
  context: RunContext,
  recall: (job: LogJob, context: RunContext, store: Store) => ResultByStage[Stage] | undefined,
  { store, runner, watch, recallFrom = store }: RunServices,
): AsyncGenerator<[LogJob, OutcomeOf<Stage>]> {
  if (jobs.length === 0) return;
  const contextFile = store.putPacked(context);
  const start = (chosen: LogJob[]): Map<LogJob, Promise<unknown>> => {
    const tasks = chosen.map((job): FileTask => ({
      stage,
      job,
      file: job.input.file,
      stamp: job.input.stamp,
      context: contextFile,
    }));
    return new Map(runner.runAll(tasks).map((outcome, index) => [chosen[index], outcome]));
  };
  // Files never seen go first, to be worked on while the results of the others are checked.
  const fresh = start(jobs.filter((job) => !recallFrom.recall(readKey(job))));
  await setImmediate();
  const known = jobs.filter((job) => !fresh.has(job));
  const recalled = watch.time("recall", () => new Map(known.map((job) => [job, recall(job, context, recallFrom)])));
  const stale = start(known.filter((job) => !recalled.get(job)));

  for (const job of jobs) {
    const outcome = ((await (fresh.get(job) ?? stale.get(job))) ?? {
      result: recalled.get(job),
      timesMs: {},
    }) as OutcomeOf<Stage>;
    if ("timesMs" in outcome) watch.addAll(outcome.timesMs);
    yield [job, outcome];
  }
}
