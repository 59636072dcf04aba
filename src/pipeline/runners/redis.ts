import type * as BullMq from "bullmq";
import type { Redis } from "ioredis";
import { codeOf, InputError, messageOf } from "../../domain/errors.js";
import { fullVersion } from "../../domain/package.js";

/** Each build has a queue of its own, so a worker never takes a job that it might do differently. */
export function queueName(): string {
  return `driveline-${fullVersion()}`;
}

/** A sorted set of `VERSION WORKER`, scored by when that worker last spoke, on Redis's own clock. */
const WORKERS_KEY = "driveline:workers";
export const HEARTBEAT_MS = 1000;
const SILENT_FOR_GONE_MS = 5 * HEARTBEAT_MS;
const ANSWER_WITHIN_MS = 5000;
/** The oldest major version that BullMQ works with. */
const OLDEST_REDIS = 5;

export interface RedisConnection {
  bullmq: typeof BullMq;
  redis: Redis;
  /** The address with no password in it: the only form that may be shown. */
  label: string;
  /**
   * The options for BullMQ's queues and workers. Its version check prints to the console, so `connect` checks instead.
   */
  options: { connection: Redis; skipVersionCheck: true };
}

export async function connect(
  url: string,
  say: (event: { event: "warning"; message: string }) => void,
): Promise<RedisConnection> {
  const address = URL.canParse(url) ? new URL(url) : undefined;
  // An unescaped #, ? or / in a password would pass a part of it off as the host.
  if (
    !address ||
    !/^rediss?:$/.test(address.protocol) ||
    !address.hostname ||
    (address.pathname + address.search + address.hash).includes("@")
  ) {
    throw new InputError("is not an address such as redis://:PASSWORD@HOST:6379", {
      key: "queue",
      remedy: "Percent-encode any #, ?, / or @ in the password.",
    });
  }
  const label = `${address.protocol}//${address.host}`;
  const [bullmq, ioredis] = await Promise.all([import("bullmq"), import("ioredis")]).catch((error) => {
    if (codeOf(error) !== "ERR_MODULE_NOT_FOUND") throw error;
    throw new InputError("a queue needs the optional packages bullmq and ioredis", {
      remedy: "Run `npm install bullmq ioredis`.",
    });
  });

  const redis = new ioredis.Redis(url, {
    lazyConnect: true,
    maxRetriesPerRequest: null,
    connectTimeout: ANSWER_WITHIN_MS,
  });
  let cause: unknown;
  redis.on("error", (error) => (cause ??= error));
  try {
    await withTimeout(redis.connect().then(() => redis.ping()));
  } catch (error) {
    redis.disconnect();
    throw new InputError(
      `Redis at ${label} cannot be reached: ${codeOf(cause) ?? messageOf(cause ?? error).replace(/\.$/, "")}`,
      {
        remedy: "Check that it runs, and the address and password given to --queue.",
      },
    );
  }

  // The Redis account may be forbidden to run INFO.
  const info = await withTimeout(redis.info()).catch(() => "");
  const [version, policy] = [/^redis_version:(\S+)/m, /^maxmemory_policy:(\S+)/m].map((field) => field.exec(info)?.[1]);
  if (version && parseInt(version) < OLDEST_REDIS) {
    redis.disconnect();
    throw new InputError(`Redis at ${label} is too old`, { value: version, remedy: `Use ${OLDEST_REDIS} or later.` });
  }
  if (policy && policy !== "noeviction") {
    const message = `Redis at ${label} has the eviction policy ${policy}, and may drop jobs. Start it with --maxmemory-policy noeviction.`;
    say({ event: "warning", message });
  }
  return { bullmq, redis, label, options: { connection: redis, skipVersionCheck: true } };
}

/** Rejects if Redis does not answer in time. The client alone would wait for ever for a server that has gone. */
export function withTimeout<Value>(answer: Promise<Value>): Promise<Value> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error(`no answer in ${ANSWER_WITHIN_MS / 1000} s`)), ANSWER_WITHIN_MS);
    answer.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

export async function announceWorker(redis: Redis, id: string): Promise<void> {
  const nowMs = await timeMs(redis);
  await redis.zadd(WORKERS_KEY, nowMs, `${fullVersion()} ${id}`);
  await redis.zremrangebyscore(WORKERS_KEY, 0, nowMs - SILENT_FOR_GONE_MS);
}

export async function withdrawWorker(redis: Redis, id: string): Promise<void> {
  await redis.zrem(WORKERS_KEY, `${fullVersion()} ${id}`);
}

/** The version and build of each worker that is alive. */
export async function workerVersions(redis: Redis): Promise<string[]> {
  const members = await redis.zrangebyscore(WORKERS_KEY, (await timeMs(redis)) - SILENT_FOR_GONE_MS, "+inf");
  return members.map((member) => member.split(" ")[0]);
}

async function timeMs(redis: Redis): Promise<number> {
  const [seconds, microseconds] = await redis.time();
  return 1000 * Number(seconds) + Math.floor(Number(microseconds) / 1000);
}
