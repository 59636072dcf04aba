import * as C from "../complex.js";

/** A field at one point: an RMS phasor for each axis. Over a cycle its tip draws an ellipse. */
export type PhasorVector = readonly C.Complex[];

/** The RMS size of the field, which a three-axis meter reads. */
export function resultant(field: PhasorVector): number {
  return Math.sqrt(field.reduce((sum, component) => sum + C.absSquared(component), 0));
}

/** The RMS value along the ellipse's major axis, which a one-axis meter reads when turned for the most. */
export function majorAxis(field: PhasorVector): number {
  const squares = C.sum(field.map((component) => C.mul(component, component)));
  return Math.sqrt((resultant(field) ** 2 + C.abs(squares)) / 2);
}

/** The angle of the major axis of a field in a plane, from its first axis towards its second: from −π/2 to π/2. */
export function majorAxisAngleRad([first, second]: PhasorVector): number {
  return Math.atan2(2 * C.mul(first, C.conj(second)).re, C.absSquared(first) - C.absSquared(second)) / 2;
}
