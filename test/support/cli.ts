import { spawn, spawnSync } from "node:child_process";
import { packagePath } from "../../src/domain/package.js";

export const CLI = packagePath("dist", "cli.js");

/** Node parses these certificates as it starts, which takes as long as the rest of its start. No command needs them. */
function withoutCertificates(options) {
  const { NODE_EXTRA_CA_CERTS, ...env } = options.env ?? process.env;
  return { ...options, env };
}

/** Runs the built command as a user would. Gives `status`, `stdout` and `stderr`. */
export function driveline(args, options = {}) {
  return spawnSync(process.execPath, [CLI, ...args], {
    encoding: "utf8",
    maxBuffer: 2 ** 28,
    ...withoutCertificates(options),
  });
}

/** The rows of a query on a report's folder. */
export function sql(dir, text) {
  const { status, stdout, stderr } = driveline(["query", dir, text, "--format", "json"]);
  if (status !== 0) throw new Error(stderr);
  return JSON.parse(stdout);
}

/** Starts the built command. `output` grows as it prints, and `ended` gives it with the status. */
export function startDriveline(args, options = {}, cli = CLI) {
  const child = spawn(process.execPath, [cli, ...args], withoutCertificates(options));
  const output = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"]) child[stream].on("data", (text) => (output[stream] += text));
  const ended = new Promise((resolve) => child.on("close", (status) => resolve({ status, ...output })));
  return { child, output, ended };
}
