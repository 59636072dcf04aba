import { existsSync } from "node:fs";
import type { Command } from "commander";
import type { GcOptions } from "../pipeline/gc.js";
import { collect } from "./arguments.js";
import { printable } from "./output.js";
import { DEFAULT_PIPELINE } from "../pipeline/settings/default-file.js";

export function addGc(program: Command): void {
  program
    .command("gc")
    .description("remove from a store what none of its reports needs")
    .argument("[dir]", "the store, a report on it, or a pipeline file; what a bare `driveline run` uses if left out")
    .option("--store <dir>", "the store")
    .option("--keep <dir>", "also keep what this report needs: for one that was moved by hand", collect)
    .option("--ignore <dir>", "this folder, which cannot be read, holds no report of the store", collect)
    .option("--dry-run", "list what would be removed, and remove nothing")
    .action(async (dir: string | undefined, { store, ...options }: GcOptions & { store?: string }) => {
      const { gc } = await import("../pipeline/gc.js");
      const keep = [...(options.keep ?? []), ...(store && dir && !isPipeline(dir) ? [dir] : [])];
      const result = await gc(store ?? (dir && !isPipeline(dir) ? dir : await storeOfPipeline(dir)), {
        ...options,
        keep,
      });
      for (const folder of result.unreadable) {
        const remedy = "Run gc as a user who may read it, or give --ignore if it holds none.";
        console.error(printable(`warning: ${folder} cannot be read and may hold a report, so all is kept. ${remedy}`));
      }
      const lines = result.reports.map((report) => `Keeps the report in ${report}`);
      if (result.dry_run) lines.push(...result.removed.map((path) => `Would remove ${path}`));
      const amount = `${result.removed.length} files, ${(result.removed_bytes / 1e6).toFixed(1)} MB`;
      lines.push(`${result.dry_run ? "Would remove" : "Removed"} ${amount}, from ${result.store}`);
      console.log(lines.map(printable).join("\n"));
    });
}

function isPipeline(path: string): boolean {
  return /\.(ya?ml|json)$/i.test(path);
}

async function storeOfPipeline(file = existsSync(DEFAULT_PIPELINE) ? DEFAULT_PIPELINE : undefined): Promise<string> {
  const { planRun } = await import("../pipeline/settings/plan.js");
  const { store } = await planRun(file, {}, Date.now());
  if (existsSync(store)) return store;
  // Where the file names no store, `nightly` keeps one beside the days' folders.
  const { planNightly } = await import("../pipeline/nightly/plan.js");
  return (await planNightly(file, {}, Date.now()).catch(() => ({ store }))).store;
}
