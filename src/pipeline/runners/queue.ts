import { setTimeout as sleep } from "node:timers/promises";
import { InputError } from "../../domain/errors.js";
import { fullVersion } from "../../domain/package.js";
import type { Store } from "../../store/store.js";
import type { Listener } from "../events.js";
import type { Outcome, Task } from "../stages/task.js";
import { inlineRunner } from "./local.js";
import { type JobData, QueuedTasks } from "./queued-tasks.js";
import { connect, type RedisConnection, withTimeout, queueName, workerVersions } from "./redis.js";
import { markHandled, type Runner } from "./runner.js";

const POLL_MS = 50;
const POLLS_PER_SEARCH_FOR_LOST_JOBS = 40;

/** Hands tasks to `driveline worker` processes. It gives up when Redis, or every worker, has been gone for `waitS`. */
export async function queueRunner(url: string, waitS: number, store: Store, say: Listener = () => {}): Promise<Runner> {
  const connection = await connect(url, say);
  const { bullmq, redis, label, options } = connection;
  const queue = new bullmq.Queue<JobData, Outcome>(queueName(), options);
  queue.on("error", () => {}); // the watch below notices a Redis that stays away
  const here = inlineRunner(store); // for the map, whose task and result are too large for Redis
  const tasks = new QueuedTasks(queue, store);
  let closed = false;

  async function pump(): Promise<void> {
    for (let poll = 1; !closed; poll++, await sleep(POLL_MS)) {
      await tasks.enqueue();
      await tasks.collect();
      const lost = poll % POLLS_PER_SEARCH_FOR_LOST_JOBS === 0 ? await tasks.recoverLost() : 0;
      if (lost > 0) say({ event: "warning", message: `Jobs that Redis at ${label} lost, added again: ${lost}.` });
    }
  }

  let failure: unknown;
  const fail = (error: unknown): void => tasks.rejectAll((failure ??= error));
  pump().catch(fail);
  watchWorkers(
    connection,
    waitS,
    () => !tasks.isEmpty,
    () => closed,
  ).catch(fail);

  return {
    runAll<Of extends Task>(all: Of[]): Promise<Outcome<Of>>[] {
      const outcomes = all.map((task) =>
        task.stage === "map" ? here.runAll([task])[0] : markHandled(tasks.add(task)),
      );
      if (failure) fail(failure);
      return outcomes as Promise<Outcome<Of>>[];
    },
    async close() {
      closed = true;
      await here.close();
      const tidy = tasks.removeFromRedis().then(() => queue.close());
      if (redis.status === "ready") await withTimeout(tidy).catch(() => {});
      else markHandled(tidy);
      redis.disconnect();
    },
  };
}

async function watchWorkers(
  { redis, label }: RedisConnection,
  waitS: number,
  isWaiting: () => boolean,
  isOver: () => boolean,
): Promise<void> {
  for (let wellAtMs = Date.now(); !isOver(); await sleep(5 * POLL_MS)) {
    const versions =
      redis.status === "ready" ? await withTimeout(workerVersions(redis)).catch(() => undefined) : undefined;
    if (!isWaiting() || versions?.includes(fullVersion())) wellAtMs = Date.now();
    if (Date.now() - wellAtMs < 1000 * waitS) continue;
    if (!versions)
      throw new InputError(`Redis at ${label} has stopped answering`, {
        remedy: "Start it, and run again: finished logs are kept.",
      });
    const others =
      versions.length > 0
        ? `; those there are of version ${[...new Set(versions)].sort().join(", ")}, and decline`
        : "";
    throw new InputError(`no worker of version ${fullVersion()} has been at ${label} for ${waitS} s${others}`, {
      remedy: "Start `driveline worker --queue …` with the same address, or run without --queue.",
    });
  }
}
