import { createHash } from "node:crypto";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { DEFAULT_BAND_EDGES_M } from "../../src/domain/bands.js";
import { batchFromRows } from "../../src/domain/table.js";
import { encodeParquet } from "../../src/store/parquet/file.js";

/** Writes a manifest and a store that hold `tables`, with no run. Gives the manifest. */
export function writeStoredReport(dir, tables, bands_m = DEFAULT_BAND_EDGES_M) {
  mkdirSync(join(dir, "store"), { recursive: true });
  const views = tables.map(({ rows, ...spec }) => {
    const bytes = Buffer.concat([...encodeParquet(spec.columns, [batchFromRows(spec.columns, rows)])].flat());
    const path = `${spec.name}.parquet`;
    writeFileSync(join(dir, "store", path), bytes);
    const sha256 = createHash("sha256").update(bytes).digest("hex");
    return { ...spec, files: [{ path, sha256, size_bytes: bytes.length }] };
  });
  const manifest = {
    format: "driveline-report",
    format_version: 1,
    store_format_version: 2,
    program_version: "0.0.0",
    settings: { analysis: { bands_m, zone_m: 50 } },
    inputs: [],
    outputs: [],
    store: "store",
    views,
    stages: [],
  };
  writeFileSync(join(dir, "manifest.json"), JSON.stringify(manifest));
  return manifest;
}
