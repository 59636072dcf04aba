import { extname } from "node:path";
import { InputError } from "../../domain/errors.js";
import { withSession } from "../../store/sql/database.js";
import { copyToParquet } from "../../store/sql/parquet-copy.js";
import { type Session, statementsOf } from "../../store/sql/session.js";
import { viewSpecs } from "../../store/views.js";
import { printableLines } from "../output.js";
import type { QueryFormat } from "./formats.js";
import { checkOutput, type Content, deliver } from "./destination.js";
import { resultText } from "./result-text.js";
import { readScript } from "./script.js";

const FORMAT_OF_ENDING = new Map<string, QueryFormat>([
  [".csv", "csv"],
  [".json", "json"],
  [".arrow", "arrow"],
  [".arrows", "arrow"],
  [".feather", "arrow"],
  [".parquet", "parquet"],
]);

/** A table for each statement that gives rows, with an empty line between them. */
async function* tables(session: Session, script: string): AsyncIterable<string> {
  let gap = "";
  for (const statement of statementsOf(script)) {
    const result = await session.stream(statement);
    if (result.names.length === 0) continue;
    yield gap;
    yield* resultText(result, "table", true);
    gap = "\n";
  }
}

async function contentOf(session: Session, script: string, format: QueryFormat, output?: string): Promise<Content> {
  if (format === "table") return tables(session, script);
  const last = await session.runUpToLast(script);
  if (format === "parquet") return (path) => copyToParquet(session, last, path);
  const result = await session.stream(last);
  if (format !== "arrow") return resultText(result, format, output === undefined && process.stdout.isTTY);
  const { arrowBytes } = await import("../../store/sql/arrow.js");
  return arrowBytes(result, output === undefined || extname(output) === ".arrows" ? "stream" : "file");
}

export async function runQuery(
  dir: string,
  sql: string | undefined,
  { format: chosen, output }: { format?: QueryFormat; output?: string },
): Promise<void> {
  const format = chosen ?? FORMAT_OF_ENDING.get(extname(output ?? "").toLowerCase()) ?? "table";
  const isBinary = format === "arrow" || format === "parquet";
  if (isBinary && output === undefined && process.stdout.isTTY) {
    throw new InputError(`--format ${format} is not for a terminal`, { remedy: "Add --output FILE, or pipe it." });
  }
  try {
    await withSession(dir, async (session, database) => {
      if (sql === undefined && process.stdin.isTTY) {
        if (isBinary || output !== undefined) {
          throw new InputError("The prompt only prints text", { remedy: "Give the SQL whose result you want." });
        }
        const { prompt } = await import("./prompt.js");
        return prompt(session, viewSpecs(database.manifest), format, process.stdin, process.stdout);
      }
      if (output !== undefined) checkOutput(output, dir, database);
      await deliver(await contentOf(session, await readScript(sql), format, output), output);
    });
  } catch (error) {
    // DuckDB's messages quote users' values, which may hold control characters.
    if (error instanceof InputError) error.message = printableLines(error.message);
    throw error;
  }
}
