/** Reports that several test files read. The first to ask for one makes it, and none may change it. */
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { inject } from "vitest";
import { packagePath } from "../../src/domain/package.js";
import { drivelineHere } from "./command.js";
import { sharedPath } from "./shared.js";

/** Gives the report's folder as `out`, and what its run printed. */
async function commonReport(name, args) {
  const folder = join(inject("commonReports"), name);
  const [out, outcome] = [join(folder, "report"), join(folder, "outcome.json")];
  if (claim(folder)) {
    const ended = await drivelineHere(["run", ...args, "--out", out]).catch((error) => ({ stderr: error.stack }));
    writeFileSync(`${outcome}.part`, JSON.stringify(ended));
    renameSync(`${outcome}.part`, outcome);
  }
  while (!existsSync(outcome)) await sleep(100);
  const { status, stdout, stderr } = JSON.parse(readFileSync(outcome, "utf8"));
  if (status !== 0) throw new Error(`The run on ${name} ended with status ${status}:\n${stderr}`);
  return { out, stdout, stderr };
}

/** Makes the folder, and tells whether this worker was the first to. */
function claim(folder) {
  try {
    mkdirSync(folder);
    return true;
  } catch (error) {
    if (error.code === "EEXIST") return false;
    throw error;
  }
}

export const sampleReport = () => commonReport("sample", [packagePath("pipelines", "sample.yaml")]);

export const corkReport = () =>
  commonReport("cork", ["--logs", sharedPath("data", "cork", "logs"), "--lines", sharedPath("data", "cork", "lines")]);
