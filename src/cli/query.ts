import type { Command } from "commander";
import { formatOption } from "./output.js";
import { QUERY_FORMATS, type QueryFormat } from "./query/formats.js";

export function addQuery(program: Command): void {
  program
    .command("query")
    .description("run SQL on a report's views")
    .argument("<dir>", "a report's folder")
    .argument("[sql]", "SQL, a .sql file, or - for standard input; with none, standard input or a prompt")
    .addOption(formatOption(QUERY_FORMATS).default(undefined))
    .option("--output <file>", "write the result to a file, whose ending gives the default format")
    // SQL that opens with a comment line looks like an option.
    .allowUnknownOption(process.argv.some((argument) => /^--.*\r?\n/.test(argument)))
    .addHelpText("after", '\nExample:\n  driveline query report "SELECT band, count(*) FROM samples GROUP BY band"')
    .action(async (dir: string, sql: string | undefined, options: { format?: QueryFormat; output?: string }) => {
      await (await import("./query/run-query.js")).runQuery(dir, sql, options);
    });
}
