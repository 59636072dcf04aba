import type { LogFacts } from "./log.js";
import type { LinesLeftOut } from "./power-line.js";

export type InputRole = "log" | "gps" | "lines" | "sites" | "roads";

/** An input, known by name and content alone, so that a report is the same wherever its inputs lie. */
export interface InputIdentity {
  role: InputRole;
  name: string;
  /** The hash of the file's own bytes, unpacked if it lies in an archive; null where they could not be read. */
  sha256: string | null;
  size_bytes: number | null;
}

/** Counts of what became of a log's samples in the stages after reading. */
export interface PlacementCounts {
  /** Samples that were read, but lie outside the chosen days. */
  outside_days: number;
  without_position: number;
  /** Samples within the search radius of a line. */
  near_a_line: number;
  /** Samples whose serving cell is in the table of sites. */
  with_site: number;
}

export interface LogRecord extends LogFacts, PlacementCounts {
  log: string;
  sha256: string;
}

export interface RefusedFile {
  role: InputRole;
  name: string;
  /** The cause and the remedy. It holds no path. */
  reason: string;
}

/** What a report was made from. Nothing here depends on paths, the clock or the machine. */
export interface Provenance {
  version: string;
  /** Every setting that bears on the result, defaults included. */
  settings: Record<string, unknown>;
  inputs: InputIdentity[];
  /** Sorted by name. */
  logs: LogRecord[];
  refused: RefusedFile[];
  lines: { overhead: number; left_out: LinesLeftOut };
  /** Warnings about the run as a whole; each log's own are in `logs`. */
  warnings: string[];
}
