import type { LogRecord, RefusedFile } from "../../domain/provenance.js";
import type { Table } from "../../domain/table.js";

export function logsTable(logs: readonly LogRecord[]): Table {
  return {
    name: "logs",
    description: "One row for each log in the report, with every record of it accounted for",
    // prettier-ignore
    columns: [
      { name: "log", type: "text", description: "The file's name, led by its folders where two logs share one" },
      { name: "sha256", type: "text", description: "Of the file's bytes" },
      { name: "format", type: "text", description: "The format that it was read as" },
      { name: "encoding", type: "text", description: "Its text encoding" },
      { name: "verified", type: "boolean", description: "False where the reader could not be checked on a real file of this kind" },
      { name: "synthetic", type: "boolean", description: "The file says that it is synthetic" },
      { name: "complete", type: "boolean", description: "It has its closing record; NULL where the format has none" },
      { name: "zone_assumed", type: "boolean", description: "No zone was known, so its times were taken as UTC" },
      { name: "first_time", type: "time", description: "UTC" },
      { name: "last_time", type: "time", description: "UTC" },
      { name: "samples", type: "integer", description: "Its rows in samples" },
      { name: "outside_days", type: "integer", description: "Samples left out by --from and --to" },
      { name: "without_position", type: "integer", description: "Samples with no position" },
      { name: "near_a_line", type: "integer", description: "Samples within the search radius of a line" },
      { name: "with_site", type: "integer", description: "Samples whose serving cell is in the table of sites" },
      { name: "fixes", type: "integer", description: "Valid positions in the file" },
      { name: "lost_fixes", type: "integer", description: "Positions that the receiver marked as void" },
      { name: "events", type: "integer", description: "Call and handover events in the file" },
      { name: "nulled_values", type: "integer", description: "Sentinels and out-of-range values that became NULL" },
      { name: "records", type: "integer", description: "All its records" },
      { name: "passed_over", type: "integer", description: "Records that are well formed but of no use here" },
      { name: "rejected", type: "integer", description: "Records that could not be read; see rejects" },
      { name: "warnings", type: "text", description: "What else there is to say of it" },
    ],
    rows: logs.map((log) => ({
      ...log,
      first_time: log.first_time_ms,
      last_time: log.last_time_ms,
      samples: log.samples - log.outside_days,
      nulled_values: sum(Object.values(log.nulled)),
      records: sum(Object.values(log.records)),
      passed_over: log.records.passed_over,
      rejected: log.records.rejected,
      warnings: log.warnings.join(" ") || null,
    })),
  };
}

export function refusedTable(refused: readonly RefusedFile[]): Table {
  return {
    name: "refused_files",
    description: "Files that could not be read, and are not in the report",
    columns: [
      { name: "role", type: "text", description: "log, gps, lines or sites" },
      { name: "name", type: "text", description: "The file's name" },
      { name: "reason", type: "text", description: "The cause and the remedy" },
    ],
    rows: refused,
  };
}

function sum(counts: number[]): number {
  return counts.reduce((a, b) => a + b, 0);
}
