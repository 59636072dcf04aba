#!/usr/bin/env node
import { codeOf } from "../domain/errors.js";
import { tuneCompilerFor } from "./compiler-flags.js";
import { execute } from "./execute.js";
import { logLibraryWarningsAsJson } from "./library-warnings.js";

// A reader that has seen enough, such as `head`, is no failure.
process.stdout.on("error", (error) => {
  if (codeOf(error) !== "EPIPE") throw error;
  process.exit();
});

await execute((command, logsJson) => {
  tuneCompilerFor(command);
  if (logsJson) logLibraryWarningsAsJson();
});
