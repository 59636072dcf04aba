import { Command } from "commander";
import { fullVersion } from "../domain/package.js";
import { addCompare } from "./compare.js";
import { addExplore } from "./explore.js";
import { addGc } from "./gc.js";
import { addInit } from "./init.js";
import { addInspect } from "./inspect.js";
import { addModel } from "./model.js";
import { addNightly } from "./nightly.js";
import { addPlan } from "./plan.js";
import { addQuery } from "./query.js";
import { addRun } from "./run.js";
import { addVerify } from "./verify.js";
import { addWorker } from "./worker.js";

/**
 * Each adds one command. A command's file imports only commander and types at its top, and its work with `import()`
 * inside the action, so that `--help` starts at once.
 */
const COMMANDS: ((program: Command) => void)[] = [
  addRun,
  addNightly,
  addQuery,
  addExplore,
  addVerify,
  addInspect,
  addInit,
  addCompare,
  addPlan,
  addModel,
  addWorker,
  addGc,
];

export function createProgram(): Command {
  const program = new Command("driveline")
    .description("Is mobile service worse near power lines, by how much, and why?")
    .version(fullVersion())
    .showHelpAfterError("(add --help for usage)")
    .exitOverride();
  for (const addCommand of COMMANDS) addCommand(program);
  return program;
}
