export type { Conductor } from "./conductor.js";
export { CrossSection } from "./cross-section.js";
export { type ExposureLimit, icnirpLimits } from "./limits.js";
export { majorAxis, majorAxisAngleRad, type PhasorVector, resultant } from "./phasor-vector.js";
export { lateralProfile, type ProfileRow } from "./profile.js";
export { fieldsInSpace, fieldVectorsInSpace, spansOfRoute } from "./route.js";
export { magneticFieldOfSegments, type Segment } from "./segment.js";
