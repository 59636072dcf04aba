import { InputError } from "../domain/errors.js";
import type { Disk } from "../store/disk.js";
import { withStore } from "../store/open-store.js";
import { storeRemoverFor } from "./destinations.js";
import { localRunner } from "./runners/local.js";
import type { Plan } from "./settings/plan.js";
import type { RunServices } from "./services.js";

/** Opens a plan's store and runner for a job. A store that was made for it is removed again after an `InputError`. */
export async function withServices<Result>(
  plan: Plan,
  disk: Disk,
  { say, watch }: Pick<RunServices, "say" | "watch">,
  job: (services: RunServices) => Promise<Result>,
): Promise<Result> {
  const removeNewStore = storeRemoverFor(plan.store, disk);
  try {
    return await withStore(plan.store, "run", disk, async (store) => {
      const runner = plan.queue
        ? await (await import("./runners/queue.js")).queueRunner(plan.queue, plan.queueWaitS, store, say)
        : localRunner(store, plan.jobs);
      return job({ store, runner, say, watch }).finally(() => runner.close());
    });
  } catch (error) {
    if (error instanceof InputError) removeNewStore();
    throw error;
  }
}
