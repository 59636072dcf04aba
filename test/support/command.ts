import { pathToFileURL } from "node:url";
import { format } from "node:util";
import { vi } from "vitest";
import { packagePath } from "../../src/domain/package.js";

/** The built code, which is what a user runs. The quick tests have only its source. */
const ENTRY = process.env.DRIVELINE_UNBUILT
  ? "../../src/cli/execute.js"
  : pathToFileURL(packagePath("dist", "execute.js")).href;

/**
 * Runs the command in this process, which spares a start of Node and a second of compiling. Gives `status`, `stdout`
 * and `stderr`. Run one at a time. A test of the environment, standard input, bytes or signals needs `driveline`.
 */
export async function drivelineHere(args, { cwd = "." } = {}) {
  const { execute } = await import(ENTRY);
  const before = { argv: process.argv, cwd: process.cwd() };
  const output = { stdout: "", stderr: "" };
  const write = (stream, text) => ((output[stream] += text), true);
  process.chdir(cwd);
  process.argv = [process.execPath, "driveline", ...args];
  const spies = [
    ...["stdout", "stderr"].map((stream) =>
      vi.spyOn(process[stream], "write").mockImplementation((text) => write(stream, text)),
    ),
    ...Object.entries({ log: "stdout", warn: "stderr", error: "stderr" }).map(([method, stream]) =>
      vi.spyOn(console, method).mockImplementation((...parts) => write(stream, `${format(...parts)}\n`)),
    ),
  ];
  try {
    await execute();
    return { status: process.exitCode ?? 0, ...output };
  } finally {
    for (const spy of spies) spy.mockRestore();
    process.exitCode = undefined;
    process.argv = before.argv;
    process.chdir(before.cwd);
  }
}

/** The rows of a query on a report's folder, as the command prints them. */
export async function sqlHere(dir, text) {
  const { status, stdout, stderr } = await drivelineHere(["query", dir, text, "--format", "json"]);
  if (status !== 0) throw new Error(stderr);
  return JSON.parse(stdout);
}
