/** Another build may encode the same rows in other bytes, so its views are compared through SQL. */
import { join } from "node:path";
import type { DuckDBConnection } from "@duckdb/node-api";
import { messageOf } from "../../domain/errors.js";
import { sqlName } from "../../domain/quote-sql.js";
import type { Manifest, ManifestView } from "../../store/manifest.js";
import { duckdb } from "../../store/sql/duckdb.js";
import { viewColumns, viewsSql } from "../../store/views.js";
import { bothValues, type Difference, isWording } from "./difference.js";

/** Views, the settings that they were made under, and the folder of the store that holds their files. */
export interface StoredViews extends Pick<Manifest, "views" | "settings"> {
  storeDir: string;
}

/** The columns that say where a row came from. */
const ROW_LABELS = ["log", "source_line", "tech", "metric", "band"];

/** The reported views' rows and columns that the rebuilt views do not give back. */
export async function lostRows(reported: StoredViews, rebuilt: StoredViews, scratch: string): Promise<Difference[]> {
  const instance = await duckdb.DuckDBInstance.create(":memory:", {
    autoinstall_known_extensions: "false",
    autoload_known_extensions: "false",
    temp_directory: join(scratch, "sql"),
  });
  const sql = await instance.connect();
  const define = (schema: string, { settings, storeDir }: StoredViews, view: ManifestView): Promise<unknown> =>
    sql.run(`USE ${schema}; ${viewsSql({ views: [view], settings }, storeDir)}`);
  const differences: Difference[] = [];
  try {
    await sql.run("CREATE SCHEMA reported; CREATE SCHEMA rebuilt");
    for (const view of reported.views) {
      const again = rebuilt.views.find(({ name }) => name === view.name);
      if (!again) {
        differences.push({ kind: "view", name: view.name, problem: "is not made by the rebuild" });
        continue;
      }
      await define("rebuilt", rebuilt, again);
      try {
        await define("reported", reported, view);
        differences.push(...(await viewDifferences(sql, view, again)));
      } catch (error) {
        const problem = `cannot be compared: ${messageOf(error).split("\n")[0]}`;
        differences.push({ kind: "view", name: view.name, problem });
      }
    }
  } finally {
    sql.closeSync();
    instance.closeSync();
  }
  return differences;
}

async function viewDifferences(sql: DuckDBConnection, view: ManifestView, again: ManifestView): Promise<Difference[]> {
  const [before, after] = ["reported", "rebuilt"].map((schema) => `${schema}.${sqlName(view.name)}`);
  const firstRow = async (query: string): Promise<unknown[]> => (await sql.runAndReadAll(query)).getRowsJson()[0];
  const count = async (rows: string): Promise<number> => Number((await firstRow(`SELECT count(*) FROM ${rows}`))[0]);
  const named = (column: string, problem: string): Difference => ({
    kind: "view",
    name: `${view.name}.${column}`,
    problem,
  });

  const kept = new Set(viewColumns(again).map(({ name }) => name));
  const reported = viewColumns(view).map(({ name }) => name);
  const differences = reported.filter((name) => !kept.has(name)).map((name) => named(name, "is gone when rebuilt"));
  const [rowsBefore, rowsAfter] = [await count(before), await count(after)];
  if (rowsBefore !== rowsAfter) {
    const problem = `has ${rowsBefore} rows in the report, and ${rowsAfter} when rebuilt`;
    return [...differences, { kind: "view", name: view.name, problem }];
  }

  const columns = reported.filter((name) => kept.has(name) && !isWording(name));
  if (columns.length === 0) return differences;
  const paired = `${before} a POSITIONAL JOIN ${after} b`;
  const differs = (column: string): string => `a.${sqlName(column)} IS DISTINCT FROM b.${sqlName(column)}`;
  const counters = columns.map((column) => `count(*) FILTER (${differs(column)})`);
  const counts = (await firstRow(`SELECT ${counters} FROM ${paired}`)).map(Number);
  if (counts.every((rows) => rows === 0)) return differences;
  // The same rows in another order are the same view.
  const list = columns.map(sqlName).join(", ");
  if ((await count(`(SELECT ${list} FROM ${before} EXCEPT ALL SELECT ${list} FROM ${after})`)) === 0)
    return differences;

  const labels = ROW_LABELS.filter((name) => reported.includes(name));
  for (const [index, column] of columns.entries()) {
    if (counts[index] === 0) continue;
    const shown = [`b.${sqlName(column)}`, ...[column, ...labels].map((name) => `a.${sqlName(name)}`)];
    const [rebuilt, value, ...where] = await firstRow(
      `SELECT ${shown} FROM ${paired} WHERE ${differs(column)} LIMIT 1`,
    );
    const rowLabel = labels.map((name, at) => `${name} ${where[at]}`).join(", ");
    const first = `The first${rowLabel && ` (${rowLabel})`} ${bothValues(value, rebuilt)}`;
    differences.push(named(column, `differs in ${counts[index]} of ${rowsBefore} rows. ${first}`));
  }
  return differences;
}
