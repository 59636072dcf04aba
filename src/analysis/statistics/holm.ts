/**
 * Holm's step-down adjustment, which holds the chance of any false alarm in a family. Null entries are no tests. That
 * chance is shared among the tests in proportion to `weights`, or equally. A test's weight must be above 0.
 */
export function adjustByHolm(
  pValues: readonly (number | null)[],
  weights: readonly number[] = pValues.map(() => 1),
): (number | null)[] {
  const tests = [...pValues.keys()].filter((index) => pValues[index] !== null);
  const weighted = (index: number): number => pValues[index]! / weights[index];
  const adjusted = [...pValues];
  let remaining = tests.reduce((sum, index) => sum + weights[index], 0);
  let highest = 0;
  for (const index of tests.sort((a, b) => weighted(a) - weighted(b))) {
    adjusted[index] = highest = Math.max(highest, Math.min(1, remaining * weighted(index)));
    remaining -= weights[index];
  }
  return adjusted;
}
