import { HOUR_MS } from "../../domain/durations.js";

/** The hours east of UTC for which each abbreviation of a zone may stand. */
// prettier-ignore
const HOURS: Record<string, number[]> = {
  WET: [0], WEST: [1], CET: [1], CEST: [2], MEZ: [1], MESZ: [2], EET: [2], EEST: [3], MSK: [3],
  BST: [1, 6], IST: [1, 2, 5.5], IDT: [3], WAT: [1], CAT: [2], SAST: [2], EAT: [3], GST: [4, -2], PKT: [5], NPT: [5.75],
  ICT: [7], WIB: [7], WITA: [8], WIT: [9], HKT: [8], SGT: [8], MYT: [8], PHT: [8], JST: [9], KST: [9],
  AWST: [8], ACST: [9.5], ACDT: [10.5], AEST: [10], AEDT: [11], NZST: [12], NZDT: [13],
  NST: [-3.5], NDT: [-2.5], AST: [-4, 3], ADT: [-3], EST: [-5], EDT: [-4], CST: [-6, 8], CDT: [-5],
  MST: [-7], MDT: [-6], PST: [-8, 8], PDT: [-7], AKST: [-9], AKDT: [-8], HST: [-10],
  BRT: [-3], BRST: [-2], ART: [-3], COT: [-5], PET: [-5], CLT: [-4], CLST: [-3],
};

/** The offsets for which an abbreviation such as `EDT` may stand; none where it is not known. */
export function offsetsOfZoneName(name: string): number[] {
  return Object.hasOwn(HOURS, name) ? HOURS[name].map((hours) => hours * HOUR_MS) : [];
}
