import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, readdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import { fullVersion, packagePath } from "../src/domain/package.js";
import { scratch } from "./support/scratch.js";
import { expectWalkThrough } from "./support/walk-through.js";

const sh = (cwd, command, ...args) => execFileSync(command, args, { cwd, encoding: "utf8", stdio: "pipe" });

/** The project's files as they stand, committed to a repository of their own, so that nothing rebuilds our dist/. */
function checkout() {
  const dir = scratch();
  const files = sh(packagePath(), "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0");
  for (const file of files.filter((path) => path && existsSync(packagePath(path))))
    cpSync(packagePath(file), join(dir, file));
  sh(dir, "git", "init", "--quiet");
  sh(dir, "git", "add", ".");
  sh(
    dir,
    "git",
    "-c",
    "user.name=test",
    "-c",
    "user.email=test@example.invalid",
    "commit",
    "--quiet",
    "--no-gpg-sign",
    "-m",
    "Test",
  );
  return dir;
}

const SOURCES = {
  "npm pack's tarball"() {
    const dir = checkout();
    symlinkSync(packagePath("node_modules"), join(dir, "node_modules"));
    return join(dir, sh(dir, "npm", "pack", "--silent").trim().split("\n").at(-1));
  },
  "a git+file URL": () => `git+${pathToFileURL(checkout())}`,
};

const PROGRAM = `import { InputError, query, run, type RunSummary, verify } from "driveline";
const summary: RunSummary = await run({ pipeline: "node_modules/driveline/pipelines/sample.yaml", out: "by-library" });
const [row] = await query<{ n: number }>(summary.out, "SELECT count(*) n FROM samples");
// @ts-expect-error The types are real, and not any.
const failure: unknown = await run({ logs: 1 }).catch((error) => error);
console.log(row.n === summary.samples, failure instanceof InputError, (await verify("by-command")).ok);
`;

// These fetch the dependencies, so they run where CI is set and not in every `npm test`.
describe.runIf(process.env.CI)("installed into an empty folder", () => {
  test.each(Object.keys(SOURCES))(
    "from %s: the walk-through, explore and the typed library work",
    { timeout: 900_000 },
    async (source) => {
      const dir = scratch({ "package.json": '{ "private": true, "type": "module" }' });
      sh(dir, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", SOURCES[source]());
      const installed = join(dir, "node_modules", "driveline");
      expect(
        readdirSync(installed, { recursive: true }).filter((path) => /^(test|src)\b|^dist.*\.test\./.test(path)),
      ).toEqual([]);

      const command = join(dir, "node_modules", ".bin", "driveline");
      expect(
        sh(dir, command, "run", join(installed, "pipelines", "sample.yaml"), "--out", "by-command", "--jobs", "2"),
      ).toContain("Synthetic");

      expectWalkThrough(installed, join(dir, "node_modules", ".bin"));

      expect(sh(dir, command, "--version").trim()).toBe(fullVersion());
      // A bundle finds the libraries where npm has put them, beside the package.
      sh(dir, command, "run", join(installed, "pipelines", "sample.yaml"), "--out", "by-command", "--bundle", "a.zip");
      expect(sh(dir, command, "verify", "a.zip")).toMatch(/^Verified/);

      const explorer = spawn(command, ["explore", "by-command"], { cwd: dir });
      try {
        const [url] = await Promise.race([once(explorer.stdout, "data"), once(explorer, "exit")]);
        expect(await (await fetch(String(url).trim())).text()).toContain("<title>");
        expect((await fetch(new URL("duckdb-eh.wasm", String(url).trim()), { method: "HEAD" })).status).toBe(200);
      } finally {
        explorer.kill();
      }

      writeFileSync(join(dir, "program.ts"), PROGRAM);
      const tsc = packagePath("node_modules", "typescript", "bin", "tsc");
      sh(dir, process.execPath, tsc, "program.ts", "--strict", "--module", "nodenext", "--target", "es2022");
      expect(sh(dir, process.execPath, "program.js")).toBe("true true true\n");
    },
  );
});
