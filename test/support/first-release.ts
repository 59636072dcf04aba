import { execFileSync, spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { packagePath } from "../../src/domain/package.js";
import { scratch } from "./scratch.js";

/** The commit of release 0.1.0. */
const COMMIT = "18e7ceb";

/** A folder that holds that release, installed and built. */
const READY = process.env.DRIVELINE_FIRST_RELEASE;

/** Building it fetches its dependencies, so that is left to CI. Use as `describe.skipIf(skipFirstRelease)`. */
export const skipFirstRelease = !READY && !process.env.CI;

/** Gives the folder of release 0.1.0, built from the project's history with its own lock file. */
export function firstRelease() {
  if (READY) return resolve(READY);
  const dir = scratch();
  const sources = spawnSync("git", ["archive", COMMIT], { cwd: packagePath(), maxBuffer: 2 ** 28 });
  if (sources.status !== 0) throw new Error(`${COMMIT} is not in this clone. Run \`git fetch --unshallow\`.`);
  execFileSync("tar", ["-x"], { cwd: dir, input: sources.stdout });
  // Its `prepare` script builds it.
  execFileSync("npm", ["ci", "--include=dev", "--prefer-offline", "--no-audit", "--no-fund"], { cwd: dir });
  if (!existsSync(join(dir, "dist", "cli.js"))) throw new Error(`${COMMIT} did not build.`);
  return dir;
}

/** Runs a release's command. Gives `status`, `stdout` and `stderr`. */
export function commandOf(release, args, options = {}) {
  const cli = join(release, "dist", "cli.js");
  return spawnSync(process.execPath, [cli, ...args], { encoding: "utf8", maxBuffer: 2 ** 28, ...options });
}

/** Runs a module in a Node of its own, as a user's program would be, and gives what it prints. */
export function evaluate(script) {
  return execFileSync(process.execPath, ["--input-type=module", "--eval", script], { encoding: "utf8" });
}
