import type { TableSpec } from "../domain/table.js";

/** The files of the explorer's site. The page asks for them by relative address, so it works from any folder. */
export const SITE_FILES = {
  page: "index.html",
  reportPage: "report.html",
  script: "explorer.js",
  style: "explorer.css",
  catalog: "explorer.json",
  database: "report.duckdb",
  engine: "duckdb-eh.wasm",
  worker: "duckdb-browser-eh.worker.js",
} as const;

export const CATALOG_FORMAT = "driveline-explorer";

export interface Example {
  question: string;
  sql: string;
}

/** What the page shows before DuckDB has started. */
export interface Catalog {
  format: typeof CATALOG_FORMAT;
  /** The name of the report's folder. */
  report: string;
  has_report_page: boolean;
  /** The drive viewer shades what lies within this distance of a line. */
  zone_m: number;
  views: TableSpec[];
  examples: Example[];
}
