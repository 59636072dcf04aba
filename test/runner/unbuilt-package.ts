/** Takes the place of src/domain/package.ts in the quick tests, so that they never read dist/. */
import { existsSync } from "node:fs";
import { join } from "node:path";
import { packagePath as shippedPath, VERSION, versionWithBuild } from "../../src/domain/package.js";

export * from "../../src/domain/package.js";

export function packagePath(...parts) {
  const [folder, ...rest] = parts.flatMap((part) => part.split("/"));
  if (folder !== "dist") return shippedPath(...parts);
  const standIn = join(process.env.DRIVELINE_UNBUILT, ...rest);
  if (existsSync(standIn)) return standIn;
  throw new Error(`The quick tests have no ${parts.join("/")}. Give this test the option { tags: "full" }.`);
}

export const programBuild = () => "0".repeat(64);

export const fullVersion = () => versionWithBuild(VERSION, programBuild());
