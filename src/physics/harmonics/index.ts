export { type Distortion, distortionOf, frameRateOffsets, type Harmonic } from "./distortion.js";
export { findFundamentalHz } from "./fundamental.js";
export { conductorsAtOrder } from "./harmonic-fields.js";
export { type SequenceComponents, sequenceComponents } from "./unbalance.js";
export { fitHarmonics, type WaveformFit } from "./waveform-fit.js";
