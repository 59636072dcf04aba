import type { Model } from "./model.js";

/** Every model by name, loaded when it is used. Each folder's `model.ts` exports its `model`. */
export const MODELS: Readonly<Record<string, () => Promise<{ model: Model }>>> = {
  antenna: () => import("./antenna/model.js"),
  coupling: () => import("./coupling/model.js"),
  crosstalk: () => import("./crosstalk/model.js"),
  fields: () => import("./fields/model.js"),
  harmonics: () => import("./harmonics/model.js"),
  induction: () => import("./induction/model.js"),
  lightning: () => import("./lightning/model.js"),
  link: () => import("./link/model.js"),
  noise: () => import("./noise/model.js"),
  surge: () => import("./surge/model.js"),
};
