export type { StrokeChannel, FieldPoint, Ground, StrokeField } from "./channel.js";
export { type BaseCurrent, baseCurrentA } from "./current.js";
export { channelCurrentA, lightningFields, type Stroke } from "./stroke.js";
