import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { codeOf, InputError } from "../domain/errors.js";
import type { InputIdentity } from "../domain/provenance.js";
import type { TableSpec } from "../domain/table.js";

export const MANIFEST_FILE = "manifest.json";
export const MANIFEST_FORMAT_VERSION = 1;
export const STORE_FORMAT_VERSION = 2;

/** Paths are relative and use `/`, so that a report can move. */
export interface FileRecord {
  path: string;
  sha256: string;
  size_bytes: number;
}

export interface ManifestInput extends InputIdentity {
  /** The input's path, relative to the report's folder. */
  path: string;
  /** The file's path within the archive at `path`, one step for each level of packing; empty for a plain file. */
  entry: string[];
  /** Why it was refused, where the cause lay outside its content, so that a rebuild cannot find it again. */
  refusal?: string;
}

export interface ViewFile extends FileRecord {
  /** The first and last `time` in a log's file, in milliseconds since 1970. A query for other days skips the file. */
  times_ms?: [number, number];
}

/**
 * A view is the rows of its Parquet files, of which it has at least one. If some have `times_ms`, the rest are empty.
 */
export interface ManifestView extends TableSpec {
  /** The paths of these files are relative to the store. */
  files: ViewFile[];
}

/** What a report was made from and what it consists of. It is published last: a folder with one is a whole report. */
export interface Manifest {
  format: "driveline-report";
  format_version: number;
  store_format_version: number;
  program_version: string;
  /** The hash of the build that made the report, as `--version` shows it. Reports of 0.1.0 have none. */
  program_build?: string;
  /** Every setting that bears on the result, under the keys of a pipeline file. */
  settings: { [key: string]: unknown; analysis: { [key: string]: unknown; bands_m: number[] } };
  inputs: ManifestInput[];
  /** The report's own files, with paths relative to its folder. */
  outputs: FileRecord[];
  /** The store's path, relative to the report's folder. */
  store: string;
  views: ManifestView[];
  /** The stage results in the store that this report was made from; `gc` keeps them. */
  stages: string[];
}

export async function readManifest(dir: string): Promise<Manifest> {
  const file = join(dir, MANIFEST_FILE);
  let manifest: Manifest | null;
  try {
    manifest = JSON.parse(await readFile(file, "utf8"));
  } catch (error) {
    if (error instanceof SyntaxError) throw new InputError("is damaged", { file, remedy: "Run the report again." });
    if (codeOf(error) !== "ENOENT" && codeOf(error) !== "ENOTDIR") throw error;
    throw new InputError(`is not a report's folder: it has no ${MANIFEST_FILE}`, {
      file: dir,
      remedy: "Name the folder that `driveline run --out` wrote.",
    });
  }
  if (typeof manifest?.format_version === "number") {
    refuseNewerFormat(file, manifest.format_version, MANIFEST_FORMAT_VERSION);
    refuseNewerFormat(file, manifest.store_format_version, STORE_FORMAT_VERSION);
  }
  if (
    manifest?.format !== "driveline-report" ||
    ![manifest.inputs, manifest.outputs, manifest.views].every(Array.isArray)
  ) {
    throw new InputError("is not a Driveline manifest", {
      file,
      remedy: "Name the folder that `driveline run --out` wrote.",
    });
  }
  return manifest;
}

export function refuseNewerFormat(file: string, found: number, supported: number): void {
  if (found <= supported) return;
  throw new InputError(`has a newer format version than this Driveline reads, which is ${supported}`, {
    file,
    value: found,
    remedy: "Upgrade Driveline.",
  });
}
