import { afterAll } from "vitest";
import { tuneCompilerFor } from "../../src/cli/compiler-flags.js";
import { cleanUp } from "../support/clean-up.js";

// The tests are many short runs, which is what those flags are for.
tuneCompilerFor("run");

afterAll(cleanUp);
