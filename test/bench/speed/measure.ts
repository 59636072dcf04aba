import { spawnSync } from "node:child_process";
import { CLI } from "../../support/cli.js";

/** Has the process tell its peak resident memory as it ends. `maxRSS` would count that of the benchmark which forked it. */
const TELL_MEMORY = `data:text/javascript,import { readFileSync } from "node:fs";
process.on("exit", () => console.error(readFileSync("/proc/self/status", "utf8")))`;

export function timeCommand(command, args) {
  const startMs = performance.now();
  const { status, stdout, stderr, error } = spawnSync(command, args, { encoding: "utf8", maxBuffer: 2 ** 28 });
  if (status !== 0) throw new Error(`${command} ${args.join(" ")} failed: ${error ?? stderr}`);
  return { seconds: (performance.now() - startMs) / 1000, stdout, stderr };
}

export function timeDriveline(args) {
  const { seconds, stdout, stderr } = timeCommand(process.execPath, ["--import", TELL_MEMORY, CLI, ...args]);
  return { seconds, stdout, megabytes: Math.round((Number(/VmHWM:\D+(\d+)/.exec(stderr)[1]) * 1024) / 1e6) };
}

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[sorted.length >> 1] + sorted[(sorted.length - 1) >> 1]) / 2;
}
