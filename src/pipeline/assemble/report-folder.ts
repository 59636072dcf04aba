import { programBuild, VERSION } from "../../domain/package.js";
import { portablePath } from "../../store/files.js";
import { sha256Of } from "../../store/hash.js";
import {
  type FileRecord,
  type Manifest,
  MANIFEST_FILE,
  MANIFEST_FORMAT_VERSION,
  STORE_FORMAT_VERSION,
} from "../../store/manifest.js";
import { viewsSql } from "../../store/views.js";
import type { ResultSettings } from "../settings/schema.js";
import { type AssembledReport, identityOf } from "./assemble.js";

export const VIEWS_FILE = "views.sql";

/** A report's manifest and the content of every file in its folder. The manifest is the last of `files`. */
export interface ReportFolder {
  manifest: Manifest;
  files: Map<string, Uint8Array | string>;
}

export function reportFolderOf(
  assembled: AssembledReport,
  settings: ResultSettings,
  out: string,
  storeDir: string,
): ReportFolder {
  const store = portablePath(out, storeDir);
  const files = new Map(assembled.files).set(VIEWS_FILE, viewsSql({ views: assembled.views, settings }, store));
  const manifest: Manifest = {
    format: "driveline-report",
    format_version: MANIFEST_FORMAT_VERSION,
    store_format_version: STORE_FORMAT_VERSION,
    program_version: VERSION,
    program_build: programBuild(),
    settings,
    inputs: assembled.inputs.map((input) => ({
      ...identityOf(input),
      path: portablePath(out, input.file.path),
      entry: input.file.entry,
      ...("reason" in input && { refusal: input.reason }),
    })),
    outputs: [...files].map(([path, content]) => recordOf(path, content)),
    store,
    views: assembled.views,
    stages: assembled.stages,
  };
  return { manifest, files: files.set(MANIFEST_FILE, manifestText(manifest)) };
}

export function recordOf(path: string, content: Uint8Array | string): FileRecord {
  return { path, sha256: sha256Of(content), size_bytes: Buffer.byteLength(content) };
}

export function manifestText(manifest: Manifest): string {
  return `${JSON.stringify(manifest, null, 2)}\n`;
}
