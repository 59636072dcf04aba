/** The physics in the public library. These functions take SI units and trust their input; `runModel` checks it. */
export * from "./antenna/index.js";
export * from "./coupling/index.js";
export * from "./crosstalk/index.js";
export * from "./fields/index.js";
export * from "./harmonics/index.js";
export * from "./induction/index.js";
export * from "./lightning/index.js";
export * from "./link/index.js";
export * from "./noise/index.js";
export * from "./surge/index.js";
export type { Complex } from "./complex.js";
export { berInRayleighFading, berInWhiteNoise, rxQualOfBer } from "./gsm.js";
export { invertLaplace, type InversionOptions } from "./laplace.js";
