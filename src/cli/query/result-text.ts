import { literalBatches } from "../../store/sql/literals.js";
import type { SqlResult } from "../../store/sql/session.js";
import { createFormatter, printableLines, type TextFormat } from "../output.js";

/** Yields a result as text, one piece for each batch. It stops after `maxRows`, and then says that there are more. */
export async function* resultText(
  result: SqlResult,
  format: TextFormat,
  onTerminal: boolean,
  maxRows = Infinity,
): AsyncIterable<string> {
  if (result.names.length === 0 && format !== "json") return;
  // The result of EXPLAIN is a drawing, which a table would break up.
  if (format === "table" && result.names.join() === "explain_key,explain_value") {
    for await (const [, plans] of result.batches) yield printableLines(plans.join("\n"));
    return;
  }
  const formatter = createFormatter(format, result.names, onTerminal);
  let room = maxRows;
  for await (const rows of literalBatches(result)) {
    yield formatter.rows(rows.slice(0, room));
    room -= rows.length;
    if (room < 0) break;
  }
  yield formatter.end();
  if (room < 0) yield `(The first ${maxRows} rows. For all of them, give the SQL to the command.)\n`;
}
