/** The library's `physics` export: the formulas, and the types of what `runModel` gives. */
export * from "../physics/index.js";
export type { Figure, ModelResult } from "./model.js";
