export { inducedPhasors, inducedResponse, type InducedResponse } from "./induced.js";
export type { ExposedLines } from "./line-modes.js";
export type { ExposedLine, Illumination, InducedState } from "./line.js";
export { type PlaneWave, planeWaveOn } from "./plane-wave.js";
export { strokeOn, type StrokePlace } from "./stroke-field.js";
