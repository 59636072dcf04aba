import { constants } from "node:os";
import { type Command, InvalidArgumentError, Option } from "commander";
import { EXIT } from "./exit.js";

function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65_535) return Number(text);
  throw new InvalidArgumentError("Give a whole number from 0 to 65535.");
}

async function explore(dir: string, options: { port?: number; export?: string }): Promise<void> {
  const { explore, exportExplorer } = await import("../explorer/explore.js");
  let serving = false;
  // Leaving through `process.exit` removes the scratch copy of the views. Stopping a server is not a failure.
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
    process.once(signal, () => process.exit(serving ? EXIT.done : 128 + constants.signals[signal]));
  }
  if (process.stderr.isTTY) console.error("Copying the views for the browser…");
  if (options.export !== undefined) {
    await exportExplorer(dir, options.export);
    console.log(options.export);
    console.error("Serve this folder over HTTP. It holds every row of the report, positions included.");
    return;
  }
  const { url } = await explore(dir, options);
  serving = true;
  console.log(url);
  console.error("Open this address in a browser. Ctrl-C stops the explorer.");
}

export function addExplore(program: Command): void {
  program
    .command("explore")
    .description("open a report in a browser: its drives second by second, and its views to SQL")
    .argument("<dir>", "a report's folder")
    .option("--port <number>", "the port on 127.0.0.1 (default: any free one)", parsePort)
    .addOption(new Option("--export <dir>", "write the explorer as a static site instead").conflicts("port"))
    .action(explore);
}
