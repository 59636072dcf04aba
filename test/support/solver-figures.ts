import { readFileSync } from "node:fs";
import { packagePath } from "../../src/domain/package.js";

/** What an outside solver gave for a spec. The `solve.mjs` beside each file writes the solver's input and runs it. */
export const solverFigures = (folder, name) =>
  JSON.parse(readFileSync(packagePath("test", "fixtures", "solvers", folder, `${name}.json`), "utf8"));
