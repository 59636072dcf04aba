import { cpSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { packagePath } from "../../src/domain/package.js";
import { run } from "../../src/pipeline/run.js";
import { driveline, startDriveline } from "../support/cli.js";
import { crossing } from "../support/nemo.js";
import { PASSWORD, skipRedis, startRedis } from "../support/redis.js";
import { bytesOf, filesIn, smallCampaign } from "../support/reports.js";
import { scratch } from "../support/scratch.js";

describe.skipIf(skipRedis)("a queue", () => {
  let redis;
  let workers;
  beforeEach(async () => {
    redis = await startRedis();
    workers = [];
  });
  afterEach(async () => {
    for (const { child } of workers) child.kill("SIGKILL");
    await redis.stop();
  });

  /** A worker that is killed when it starts a job that matches `killOn`. */
  async function startWorker(killOn, { cli, jobs = 1 } = {}) {
    const worker = startDriveline(["worker", "--queue", redis.url, "--jobs", jobs], {}, cli);
    worker.child.stderr.on("data", () => killOn?.test(worker.output.stderr) && worker.child.kill("SIGKILL"));
    workers.push(worker);
    await vi.waitFor(() => expect(worker.output.stderr).toContain("is ready"), { timeout: 60_000 });
    return worker;
  }

  /** Long enough to read that a kill finds the worker in the middle of it. */
  const longLog = (level) =>
    crossing({ level }).replace("#STOP", `${"SCAN,10:00:50.000,,1,2,3\n".repeat(500_000)}#STOP`);

  test("three workers, one killed in the middle of a job, give the local run's bytes", async () => {
    const { options, flags } = smallCampaign(
      Object.fromEntries([60, 61, 62, 63].map((level) => [`logs/${level}.nmf`, longLog(-level)])),
    );
    const [killed, ...others] = await Promise.all([startWorker(/started: log/), startWorker(), startWorker()]);
    const { status, stdout, stderr } = await startDriveline(["run", ...flags, "--queue", redis.url]).ended;
    expect([status, stderr]).toEqual([0, ""]);
    expect(bytesOf(options.out)).toEqual(bytesOf((await run({ ...options, out: scratch() })).out));

    const [, lost] = /started: log (\S+)/.exec((await killed.ended).stderr);
    expect(killed.output.stderr).not.toContain(`done: log ${lost}`);
    for (const { child } of others) child.kill("SIGTERM");
    const ends = await Promise.all(others.map(({ ended }) => ended));
    expect(ends.map((end) => end.status)).toEqual([0, 0]);
    expect(ends.map((end) => end.stderr).join()).toContain(`done: log ${lost}`);

    const stored = filesIn(options.out).map((path) => readFileSync(join(options.out, path), "latin1"));
    expect([stdout, ...ends.map((end) => end.stderr), ...stored].some((text) => text.includes(PASSWORD))).toBe(false);
  });

  test("a log that kills every worker is refused like any other, and the report verifies", async () => {
    const { options, flags } = smallCampaign({ "logs/poison.nmf": longLog(-60) });
    await Promise.all([1, 2, 3, 4].map(() => startWorker(/started: log poison/)));
    const { status, stderr } = await startDriveline(["run", ...flags, "--queue", redis.url]).ended;
    expect(stderr).toMatch(/refused: poison\.nmf: failed on every worker/);
    expect([status, driveline(["verify", options.out]).status]).toEqual([3, 0]);
  });

  test("the logs that a killed worker held beside the killer are tried again, and only the killer is refused", async () => {
    const { options } = smallCampaign({
      "logs/0-bystander.nmf": longLog(-61),
      "logs/1-poison.nmf": longLog(-60),
    });
    // One worker at a time, started again when it dies, so that the two logs always share it.
    let isOver = false;
    const supervised = (async () => {
      while (!isOver) await (await startWorker(/started: log 1-poison/, { jobs: 4 })).ended;
    })();
    const { refused, logs } = await run({ ...options, queue: redis.url, queue_wait_s: 60 }).finally(() => {
      isOver = true;
      for (const { child } of workers) child.kill("SIGKILL");
    });
    await supervised;
    expect([refused.map(({ name }) => name), logs]).toEqual([["1-poison.nmf"], 3]);
    expect(workers[0].output.stderr).toMatch(/started: log 0-bystander/);
    expect(workers[0].output.stderr).not.toMatch(/done: log 0-bystander/);
  });

  test("when Redis comes back empty, the lost jobs are added again", async () => {
    const { options, flags } = smallCampaign({ "logs/0.nmf": longLog(-60) });
    const worker = await startWorker();
    const { ended } = startDriveline(["run", ...flags, "--queue", redis.url]);
    await new Promise((resolve) =>
      worker.child.stderr.on("data", () => /started: log/.test(worker.output.stderr) && resolve()),
    );
    await redis.stop();
    redis = await startRedis({ port: redis.port });
    const { status, stderr } = await ended;
    expect([status, stderr]).toEqual([0, expect.stringMatching(/lost, added again: [1-3]\./)]);
    expect(bytesOf(options.out)).toEqual(bytesOf((await run({ ...options, out: scratch() })).out));
  });

  test("warnings about Redis are events, for a run and for a worker that log JSON", async () => {
    await redis.stop();
    redis = await startRedis({ flags: ["--maxmemory-policy", "allkeys-lru"] });
    const worker = startDriveline(["worker", "--queue", redis.url, "--jobs", "1", "--log-format", "json"]);
    workers.push(worker);
    const { flags } = smallCampaign();
    const ran = await startDriveline(["run", ...flags, "--queue", redis.url, "--log-format", "json"]).ended;
    expect(JSON.parse(ran.stdout).logs).toBe(2);
    for (const stderr of [ran.stderr, worker.output.stderr]) {
      const events = stderr
        .trim()
        .split("\n")
        .map((line) => JSON.parse(line));
      const warnings = events.filter(({ event }) => event === "warning").map(({ message }) => message);
      expect(warnings.filter((message) => message.includes("allkeys-lru"))).toHaveLength(1);
    }
  });

  test("with only a worker of another build, the run says so and ends", async () => {
    const other = scratch();
    cpSync(packagePath("dist"), join(other, "dist"), { recursive: true });
    symlinkSync(packagePath("node_modules"), join(other, "node_modules"));
    cpSync(packagePath("package.json"), join(other, "package.json"));
    writeFileSync(join(other, "dist", "SHA256SUMS"), "");
    const worker = await startWorker(undefined, { cli: join(other, "dist", "cli.js") });
    const attempt = run({ ...smallCampaign().options, queue: redis.url, queue_wait_s: 1 });
    // The SHA-256 of no bytes.
    await expect(attempt).rejects.toThrow(/no worker of version.*\+e3b0c44298fc1c14\w+, and decline/);
    expect(worker.output.stderr).not.toContain("started");
  });

  test("a wrong password, no worker, and a Redis that is gone each give a message without the password", async () => {
    const { options, flags } = smallCampaign();
    const wrong = driveline(["run", ...flags, "--queue", redis.url.replace(PASSWORD, `${PASSWORD}x`)]);
    expect(wrong).toMatchObject({ status: 2, stderr: expect.stringMatching(/cannot be reached.*password/) });
    await expect(run({ ...options, queue: redis.url, queue_wait_s: 0.5 })).rejects.toThrow(
      /no worker.*driveline worker/,
    );

    const waiting = run({ ...options, queue: redis.url, queue_wait_s: 3 });
    await new Promise((resolve) => setTimeout(resolve, 1000));
    await redis.stop();
    await expect(waiting).rejects.toThrow(/stopped answering|cannot be reached/);
    const misspelt = redis.url.replace("redis://", "redys://");
    for (const args of [
      ["run", ...flags, "--queue", redis.url],
      ["worker", "--queue", redis.url],
      ["run", ...flags, "--queue", misspelt],
    ]) {
      const { status, stderr } = driveline(args);
      expect([status, stderr.includes(PASSWORD), wrong.stderr.includes(PASSWORD)]).toEqual([2, false, false]);
    }
  });
});
