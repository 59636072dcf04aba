import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Runs `work`, then removes whatever it left at `path`, even if the process exits or is told to stop meanwhile. */
export async function withTemporary<Result>(path: string, work: (path: string) => Promise<Result>): Promise<Result> {
  const finish = (): void => {
    process.off("exit", finish);
    for (const signal of SIGNALS) process.off(signal, stop);
    rmSync(path, { recursive: true, force: true });
  };
  const stop = (signal: NodeJS.Signals): void => {
    // If the work has its own listener for the signal, that listener ends it.
    if (process.listenerCount(signal) > 1) return;
    finish();
    process.kill(process.pid, signal);
  };
  process.on("exit", finish);
  for (const signal of SIGNALS) process.on(signal, stop);
  try {
    return await work(path);
  } finally {
    finish();
  }
}

/** As `withTemporary`, with the path of a file that does not exist yet, in a folder that only this user can read. */
export function withScratchFile<Result>(work: (path: string) => Promise<Result>): Promise<Result> {
  return withTemporary(mkdtempSync(join(tmpdir(), "driveline-")), (folder) => work(join(folder, "scratch")));
}
