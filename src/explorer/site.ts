import { realpathSync } from "node:fs";
import { basename, join } from "node:path";
import { packagePath } from "../domain/package.js";
import { sqlName, sqlString } from "../domain/quote-sql.js";
import { readIfThere } from "../store/files.js";
import { withSession } from "../store/sql/database.js";
import { statementsOf } from "../store/sql/session.js";
import { derivedViewsSql, viewSpecs } from "../store/views.js";
import { type Catalog, CATALOG_FORMAT, SITE_FILES } from "./catalog.js";
import { readExamples } from "./examples.js";
import { PAGE } from "./page.js";

/** Every file of the explorer, by name. The catalog comes first. */
export type Site = Map<string, { text: string } | { path: string }>;

/** Fixed, since DuckDB-Wasm lags behind the native build and may not read its newest format. */
const STORAGE_VERSION = "v1.2.0";

/** This tag makes the report's page show its links to the drive viewer. */
const VIEWER_TAG = `<meta name="driveline-viewer" content="${SITE_FILES.page}">`;

/** Copies the views of the report in `dir` into a new DuckDB file, since DuckDB-Wasm reads no Parquet offline. */
export async function buildSite(dir: string, databasePath: string): Promise<Site> {
  const manifest = await withSession(dir, async (session, { manifest }) => {
    const script = [
      // Trying these on every column takes two fifths of the time, and the file comes out no smaller.
      "SET disabled_compression_methods = 'alprd,zstd,fsst'",
      `ATTACH ${sqlString(databasePath)} AS snapshot (STORAGE_VERSION '${STORAGE_VERSION}')`,
      ...manifest.views.map(({ name }) => `CREATE TABLE snapshot.${sqlName(name)} AS FROM ${sqlName(name)}`),
      ...["USE snapshot", ...derivedViewsSql(manifest), "USE memory"],
      "CHECKPOINT snapshot",
      "DETACH snapshot",
    ];
    for (const statement of statementsOf(script.join(";"))) await session.run(statement);
    return manifest;
  });
  const reportPage = readIfThere(join(dir, SITE_FILES.reportPage))?.toString();
  const catalog: Catalog = {
    format: CATALOG_FORMAT,
    report: basename(realpathSync(dir)),
    has_report_page: reportPage !== undefined,
    zone_m: Number(manifest.settings.analysis.zone_m),
    views: viewSpecs(manifest),
    examples: readExamples(),
  };
  const site: Site = new Map();
  site.set(SITE_FILES.catalog, { text: JSON.stringify(catalog) });
  site.set(SITE_FILES.database, { path: databasePath });
  for (const name of [SITE_FILES.engine, SITE_FILES.worker]) {
    site.set(name, { path: packagePath("dist", "duckdb-wasm", name) });
  }
  for (const name of [SITE_FILES.script, SITE_FILES.style])
    site.set(name, { path: packagePath("dist", "browser", name) });
  if (reportPage) site.set(SITE_FILES.reportPage, { text: reportPage.replace("<head>", `<head>${VIEWER_TAG}`) });
  return site.set(SITE_FILES.page, { text: PAGE });
}
