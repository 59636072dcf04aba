import { createRequire } from "node:module";

interface Library {
  studentt: { inv(probability: number, degrees: number): number; cdf(t: number, degrees: number): number };
  beta: { inv(probability: number, a: number, b: number): number };
  chisquare: { inv(probability: number, degrees: number): number };
}

let library: Library | undefined;

/** Loaded on first use, so that the threads that only gather evidence do not pay for it. */
function jStat(): Library {
  return (library ??= createRequire(import.meta.url)("jstat") as Library);
}

/** The value that Student's t falls below with this probability. The degrees of freedom need not be whole. */
export function tQuantile(probability: number, degreesOfFreedom: number): number {
  return jStat().studentt.inv(probability, degreesOfFreedom);
}

/** The chance of a t at least this far from zero, on either side. */
export function twoSidedP(t: number, degreesOfFreedom: number): number {
  return Math.min(1, 2 * jStat().studentt.cdf(-Math.abs(t), degreesOfFreedom));
}

/** The value that chi-square falls below with this probability. */
export function chiSquareQuantile(probability: number, degreesOfFreedom: number): number {
  return jStat().chisquare.inv(probability, degreesOfFreedom);
}

/** The value that the beta distribution of shapes `a` and `b` falls below with this probability. */
export function betaQuantile(probability: number, a: number, b: number): number {
  return jStat().beta.inv(probability, a, b);
}
