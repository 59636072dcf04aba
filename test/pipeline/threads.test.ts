// @module-tag full
import { join } from "node:path";
import { expect, test } from "vitest";
import { stampOf } from "../../src/pipeline/inputs/input.js";
import { startThreads } from "../../src/pipeline/runners/threads.js";
import { scratch } from "../support/scratch.js";

test("a thread takes its tasks in the order given", async () => {
  const sizes = [1, 2, 3, 4, 5, 6, 7, 8];
  const dir = scratch(Object.fromEntries(sizes.map((size) => [size, "x".repeat(size)])));
  const threads = startThreads(1);
  const done = [];
  const tasks = sizes.map(async (size) => {
    const file = { path: join(dir, String(size)), entry: [], name: String(size), named: true };
    const { result } = await threads.run({
      task: { stage: "digest", file, stamp: stampOf(file) },
      store: dir,
      runId: "",
    });
    done.push(result.size_bytes);
  });
  await Promise.all(tasks).finally(() => threads.close());
  expect(done).toEqual(sizes);
});
