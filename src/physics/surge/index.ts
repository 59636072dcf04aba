export { type SurgeEvent, surgeWaves, sustainedFault } from "./events.js";
export type { SequenceConstants, SurgeNetwork } from "./network.js";
