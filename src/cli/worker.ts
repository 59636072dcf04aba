import { type Command, Option } from "commander";
import { fullVersion } from "../domain/package.js";
import type { WorkerEvent } from "../pipeline/runners/worker.js";
import { positiveInteger } from "./arguments.js";
import { printable } from "./output.js";
import { type LogFormat, logFormatOption, logJson } from "./progress.js";

export function addWorker(program: Command): void {
  program
    .command("worker")
    .description("work on the logs of `run --queue`, until stopped")
    .addOption(new Option("--queue <redis://…>", "the Redis that runs hand their logs to").makeOptionMandatory())
    .option("--jobs <n>", "how many logs are worked on at once (default: the cores, up to 8)", positiveInteger)
    .addOption(logFormatOption())
    .action(async ({ logFormat, ...options }: { queue: string; jobs?: number; logFormat: LogFormat }) => {
      const { startWorker } = await import("../pipeline/runners/worker.js");
      const onEvent = logFormat === "json" ? logJson : (event: WorkerEvent) => console.error(printable(textOf(event)));
      const stopped = new Promise((resolve) => process.once("SIGINT", resolve).once("SIGTERM", resolve));
      const worker = await startWorker({ ...options, onEvent });
      await stopped;
      await worker.close();
    });
}

function textOf(event: WorkerEvent): string {
  if (event.event === "ready")
    return `Driveline ${fullVersion()} is ready for ${event.jobs} jobs at a time from ${event.queue}.`;
  return event.event === "warning" ? `warning: ${event.message}` : `${event.event}: ${event.stage} ${event.name}`;
}
