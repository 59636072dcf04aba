import { sep } from "node:path";
import { bandNames } from "../domain/bands.js";
import { DAY_MS } from "../domain/durations.js";
import { sqlName, sqlString } from "../domain/quote-sql.js";
import type { ColumnSpec, TableSpec } from "../domain/table.js";
import { binsQuery, binsSpec } from "./bins-view.js";
import type { Manifest, ManifestView, ViewFile } from "./manifest.js";

/** DuckDB takes about a millisecond to plan each scan, whether or not a query needs it. */
const MAX_SCANS = 400;

const BANDED_VIEWS = ["samples", "events"];

const BAND: ColumnSpec = {
  name: "band",
  type: "text",
  unit: "m",
  description: "The half-open band of distance to the nearest line; NULL only with no position",
};

/** The columns that SQL sees: the stored ones, with `band` after `distance_m` in `samples` and `events`. */
export function viewColumns({ name, columns }: TableSpec): ColumnSpec[] {
  const banded = BANDED_VIEWS.includes(name);
  return columns.flatMap((column) => (banded && column.name === "distance_m" ? [column, BAND] : [column]));
}

/** A report's views as SQL sees them, without their files. */
export function viewSpecs({ views }: Pick<Manifest, "views">): TableSpec[] {
  return views.flatMap((view) => {
    const [own, bins] = [
      { name: view.name, description: view.description, columns: viewColumns(view) },
      binsSpec(view),
    ];
    return bins ? [own, bins] : own;
  });
}

/** The statements that define the views that have no files of their own. */
export function derivedViewsSql({ views, settings }: Pick<Manifest, "views" | "settings">): string[] {
  return views
    .flatMap((view) => binsSpec(view) ?? [])
    .map(
      (bins) =>
        `CREATE OR REPLACE VIEW ${sqlName(bins.name)} AS ${binsQuery(bins, Number(settings.analysis.zone_m))};\n`,
    );
}

function bandSql(edgesM: number[]): string {
  const names = bandNames(edgesM).map(sqlString);
  const inner = edgesM.map((edge, index) => `WHEN distance_m::DOUBLE < ${Number(edge)} THEN ${names[index]}`);
  return `CASE ${inner.join(" ")} WHEN distance_m IS NOT NULL OR lon IS NOT NULL THEN ${names.at(-1)} END`;
}

function columnSql(column: ColumnSpec, edgesM: number[], hasZonedTimes: boolean): string {
  const name = sqlName(column.name);
  if (column === BAND) return `${bandSql(edgesM)} AS ${name}`;
  if (column.decimals !== undefined) return `${name}::DOUBLE AS ${name}`;
  // A TIMESTAMP with no zone reads the same in every client; one with a zone is shown and cut in the host's.
  return column.type === "time" && hasZonedTimes ? `make_timestamp(epoch_us(${name})) AS ${name}` : name;
}

/** DuckDB takes every path for a pattern, and a leading `~` for the home folder. */
function pathSql(path: string): string {
  return sqlString(path.replace(/[*?[]/g, "[$&]").replace(/^~/, "./~"));
}

function scanSql(files: ViewFile[], storePath: string): string {
  const folder = storePath.replaceAll(sep, "/") || ".";
  const paths = files.map(({ path }) => `  ${pathSql(`${folder}/${path}`)}`);
  return `FROM read_parquet([\n${paths.join(",\n")}\n], hive_partitioning = false)`;
}

function timestampSql(timeMs: number): string {
  return `epoch_ms(${Number(timeMs)})`;
}

/** Groups the files that have times by the UTC day on which they start, or by several days if there are very many. */
function groupByDay(files: ViewFile[]): ViewFile[][] {
  const dayOf = (file: ViewFile): number => Math.floor(file.times_ms![0] / DAY_MS);
  const dated = files.filter((file) => file.times_ms);
  const days = [...new Set(dated.map(dayOf))].sort((a, b) => a - b);
  const daysInGroup = Math.ceil(days.length / MAX_SCANS);
  const groupOf = new Map(days.map((day, index) => [day, Math.floor(index / daysInGroup)]));
  const groups = Array.from({ length: new Set(groupOf.values()).size }, (): ViewFile[] => []);
  for (const file of dated) groups[groupOf.get(dayOf(file))!].push(file);
  return groups;
}

/**
 * Writes one scan for each day, with its range of times, so that DuckDB drops the scans that a filter on `time` rules
 * out. DuckDB opens the first file of every scan to learn the columns, so the empty file comes first.
 */
function rowsSql(files: ViewFile[], storePath: string): string {
  const groups = groupByDay(files);
  if (groups.length < 2) return scanSql(files, storePath);
  const empty = files.filter((file) => !file.times_ms);
  const scans = groups.map((group) => {
    const firstMs = group.reduce((least, file) => Math.min(least, file.times_ms![0]), Infinity);
    const lastMs = group.reduce((greatest, file) => Math.max(greatest, file.times_ms![1]), -Infinity);
    const filter = `WHERE "time" BETWEEN ${timestampSql(firstMs)} AND ${timestampSql(lastMs)}`;
    return `${scanSql([...empty, ...group], storePath)} ${filter}`;
  });
  return `FROM (\n${scans.join("\nUNION ALL ")}\n)`;
}

type ViewSource = Pick<Manifest, "views" | "settings"> & Partial<Pick<Manifest, "store_format_version">>;

/**
 * The statements that define a report's views. A relative `storePath` counts from DuckDB's working folder. They set
 * the zone first, since DuckDB takes a TIMESTAMP to be in the host's when it compares it with a TIMESTAMPTZ.
 */
export function viewsSql({ views, settings, store_format_version: version }: ViewSource, storePath: string): string {
  const viewSql = (view: ManifestView): string => {
    const columns = viewColumns(view).map(
      (column) => `  ${columnSql(column, settings.analysis.bands_m, version === 1)}`,
    );
    const rows = rowsSql(view.files, storePath);
    return `CREATE OR REPLACE VIEW ${sqlName(view.name)} AS SELECT\n${columns.join(",\n")}\n${rows};\n`;
  };
  const inUtc = "SET GLOBAL TimeZone = 'UTC';\nSET TimeZone = 'UTC';\n";
  return [inUtc, ...views.map(viewSql), ...derivedViewsSql({ views, settings })].join("\n");
}
