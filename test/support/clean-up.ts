const steps = [];

/** Has `step` done when the test file ends. A helper is loaded once for many files, so it cannot use `afterAll`. */
export const atFileEnd = (step) => void steps.push(step);

export async function cleanUp() {
  while (steps.length > 0) await steps.pop()();
}
