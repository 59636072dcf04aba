export { type CavityMode, type PatchCavity, patchCavity } from "./cavity.js";
export { type ModePattern, modePattern } from "./mode-pattern.js";
export { type Patch, patchAdmittanceS, patchResonanceHz } from "./patch.js";
export { arrayPattern, type PatchArray, type AntennaPattern } from "./pattern.js";
export { type ProbeFeed, probeImpedance } from "./probe-feed.js";
export type { Slot } from "./slot.js";
