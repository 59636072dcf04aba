import type { Command } from "commander";
import type { InitOptions } from "../pipeline/init.js";
import { printable } from "./output.js";
import { DEFAULT_PIPELINE } from "../pipeline/settings/default-file.js";

export function addInit(program: Command): void {
  program
    .command("init")
    .description("write a commented pipeline file for the files in a folder")
    .argument("[folder]", "where the logs and lines are", ".")
    .option("--output <file>", `the file to write (default: ${DEFAULT_PIPELINE} in that folder)`)
    .option("--force", "write over a file that is there")
    .action(async (folder: string, options: InitOptions) => {
      const { init } = await import("../pipeline/init.js");
      const { file, found } = await init(folder, options);
      if (found.log === 0) console.error("warning: No log was found. Name yours under `logs`.");
      if (found.lines === 0) console.error("warning: No file of power lines was found. Name one under `lines`.");
      console.log(
        `Found: logs ${found.log}, GPS tracks ${found.gps}, files of lines ${found.lines}, tables of sites ${found.sites}.`,
      );
      console.log(printable(`Wrote ${file}. Read it, then give it to \`driveline run\`.`));
    });
}
