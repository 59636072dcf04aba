import { CommanderError } from "commander";
import { InputError, messageOf } from "../domain/errors.js";
import { EXIT } from "./exit.js";
import { printableLines } from "./output.js";
import { createProgram } from "./program.js";
import { logJson } from "./progress.js";

/** Is told the command's name, and whether it logs JSON, before the command starts. */
type StartListener = (command: string, logsJson: boolean) => void;

/** Carries out the command in `process.argv`. A failure is printed, and sets `process.exitCode`. */
export async function execute(onStart?: StartListener): Promise<void> {
  let logsJson = false;
  const program = createProgram().hook("preAction", (_, command) => {
    logsJson = command.opts().logFormat === "json";
    onStart?.(command.name(), logsJson);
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
}
