import type { FileRecord } from "../../store/manifest.js";
import type { Period } from "../settings/days.js";
import type { ResultSettings } from "../settings/schema.js";

/** A separate GPS track that has been read. Its times here include the clock offset; those in `parsed` do not. */
export interface TrackRef {
  name: string;
  parsed: FileRecord;
  firstMs: number;
  lastMs: number;
}

/** The settings, lines, sites and tracks that all logs of a run share. Threads and workers read it from the store. */
export interface RunContext {
  settings: Pick<ResultSettings, "method_version" | "locate" | "join" | "exposure" | "analysis" | "targets">;
  period: Period;
  /** The file that holds the packed `LineVertices`. */
  vertices: FileRecord;
  /** The file that holds the packed `Sector[]`. */
  sectors: FileRecord;
  tracks: TrackRef[];
}
