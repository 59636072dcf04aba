import { setFlagsFromString } from "node:v8";

/** Optimise a function later, and make less code of it. Neither changes a result. */
const LESS_COMPILING = [
  "--interrupt-budget=400000",
  "--no-turbo-loop-peeling",
  "--no-turbo-inline-array-builtins",
  "--max-inlined-bytecode-size=120",
  "--max-inlined-bytecode-size-cumulative=200",
];

/** Node 20's. Later versions lack some of the flags, and print a complaint for each that they do not know. */
const MEASURED_V8 = "11.";

const COMMANDS_THAT_READ_LOGS = ["run", "nightly", "verify", "worker"];

/**
 * Every thread compiles the stages for itself, and on a night's logs that costs V8 more than running them. The flags
 * hold for the whole process, so only the command sets them and never the library.
 */
export function tuneCompilerFor(command: string): void {
  if (!process.versions.v8.startsWith(MEASURED_V8) || !COMMANDS_THAT_READ_LOGS.includes(command)) return;
  for (const flag of LESS_COMPILING) setFlagsFromString(flag);
}
