#!/usr/bin/env node
import { CommanderError } from "commander";
import { codeOf, InputError, messageOf } from "../domain/errors.js";
import { tuneCompilerFor } from "./compiler-flags.js";
import { EXIT } from "./exit.js";
import { logLibraryWarningsAsJson } from "./library-warnings.js";
import { printableLines } from "./output.js";
import { createProgram } from "./program.js";
import { logJson } from "./progress.js";

// A reader that has seen enough, such as `head`, is no failure.
process.stdout.on("error", (error) => {
  if (codeOf(error) !== "EPIPE") throw error;
  process.exit();
});

let logsJson = false;
const program = createProgram().hook("preAction", (_, command) => {
  tuneCompilerFor(command.name());
  logsJson = command.opts().logFormat === "json";
  if (logsJson) logLibraryWarningsAsJson();
});
try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? EXIT.done : EXIT.badInput;
  } else {
    process.exitCode = error instanceof InputError ? EXIT.badInput : EXIT.failed;
    // A refusal by the system, such as a full disk, explains itself; a failure of ours needs its stack.
    const isOurs = error instanceof Error && !(error instanceof InputError) && !("syscall" in error);
    const message = (isOurs && error.stack) || messageOf(error);
    if (logsJson) logJson({ event: "error", message });
    else console.error(`error: ${printableLines(message)}`);
  }
}
