import { execFileSync, spawnSync } from "node:child_process";

/** Use as `describe.skipIf(lacks("ogr2ogr"))`. Under CI nothing is skipped, so a missing tool fails in `runTool`. */
export const lacks = (tool) => !process.env.CI && spawnSync(tool, ["--version"]).error !== undefined;

const PACKAGES = { ogr2ogr: "gdal-bin", osmium: "osmium-tool" };

export function runTool(tool, args, cwd) {
  try {
    execFileSync(tool, args, { cwd, stdio: "pipe" });
  } catch (error) {
    throw error.code === "ENOENT" ? new Error(`${tool} was not found. Install Debian's ${PACKAGES[tool]}.`) : error;
  }
}
