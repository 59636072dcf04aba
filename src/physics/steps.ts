/** Equal steps, both ends included. */
export function linearSteps(from: number, to: number, points: number): number[] {
  const last = points - 1;
  return Array.from({ length: points }, (_, step) => (step === last ? to : from + ((to - from) * step) / last));
}

/** Equal ratios, both ends included. */
export function logSteps(from: number, to: number, points: number): number[] {
  return linearSteps(0, 1, points).map((share) => (share === 1 ? to : from * (to / from) ** share));
}

/** The values from `from` to `to`, both included, where `stepAt` gives the length of the step from each value. */
export function gradedSteps(from: number, to: number, stepAt: (value: number) => number): number[] {
  const values = [from];
  // The last step is stretched, since a sliver at the end would lose digits.
  for (let value = from; value + 1.2 * stepAt(value) < to;) values.push((value += stepAt(value)));
  return [...values, to];
}
