import type { LogFacts, ParsedLog } from "../../domain/log.js";
import type { PlacementCounts } from "../../domain/provenance.js";
import type { ReadOptions } from "../../ingest/settings.js";
import type { FileRecord, ViewFile } from "../../store/manifest.js";
import type { StageResult } from "../../store/store.js";
import type { Input } from "../inputs/input.js";

/** One log or track, and how to read it. */
export interface LogJob {
  input: Input;
  options: ReadOptions;
  /** A log's side files, which add events to it. */
  sides?: Input[];
}

export const LOG_VIEWS = ["samples", "fixes", "events", "rejects"] as const;
export type LogView = (typeof LOG_VIEWS)[number];

/** A log's Parquet file for each view in which it has rows. */
export type LogFiles = Partial<Record<LogView, ViewFile>>;

/** The files that hold a parsed log. `parsed` has whatever the files of its samples and fixes lack. */
export type StoredLogFiles = { parsed: FileRecord; all_samples?: FileRecord; all_fixes?: FileRecord };

export type ReadResult = StageResult<LogFacts, StoredLogFiles>;

export type TrackContent = Pick<ParsedLog, "fixes" | "rejects">;

/** The file `parsed` is a packed `TrackContent`. */
export type TrackReadResult = StageResult<LogFacts, { parsed: FileRecord }>;

export interface PlacingStats {
  counts: PlacementCounts;
  /** Samples left with no position because separate tracks disagreed. */
  conflicts: number;
  /** Samples left with no site because several fit, and the cell of the first. */
  ambiguous?: { samples: number; cell: string };
  /** The longitude and latitude of the first sample that has a position. */
  firstPosition: [number, number] | null;
}

export type PlaceResult = StageResult<PlacingStats, LogFiles>;

/** The file `summary` is a packed `Summary`. */
export type SummariseResult = StageResult<null, { summary: FileRecord }>;

/** The result of each stage for one log. A log that lies outside the chosen days has only `read`. */
export interface LogResult {
  read: ReadResult;
  place?: PlaceResult;
  summarise?: SummariseResult;
}

export interface TrackResult {
  read: TrackReadResult;
  tables?: StageResult<null, LogFiles>;
}
