import type { RecordBatch } from "apache-arrow";
import { csvLine } from "../../domain/csv.js";
import { rowsOf } from "./cells.js";
import { element } from "./dom.js";
import { Cancelled, type Engine } from "./engine.js";
import type { Result } from "./result.js";

let lastBlobUrl = "";

/** Saves every row as CSV, running the query again where the page kept only a part. Gives the number of rows. */
export async function downloadCsv(
  result: Result,
  engine: Engine,
  signal: AbortSignal,
  onProgress: (rows: number) => void,
): Promise<number> {
  const parts = [new Blob([csvLine(result.columns.map(({ name }) => name))])];
  let rows = 0;
  const take = (batch: RecordBatch): boolean => {
    parts.push(new Blob([rowsOf(batch).map(csvLine).join("")]));
    onProgress((rows += batch.numRows));
    return true;
  };
  if (result.isTruncated) {
    await engine.run(result.sql, signal, take);
  } else {
    for (const batch of result.batches) {
      take(batch);
      await new Promise((resume) => setTimeout(resume));
      if (signal.aborted) throw new Cancelled();
    }
  }
  URL.revokeObjectURL(lastBlobUrl);
  lastBlobUrl = URL.createObjectURL(new Blob(parts, { type: "text/csv" }));
  element("a", { href: lastBlobUrl, download: "query.csv" }).click();
  return rows;
}
