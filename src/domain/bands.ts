/** The inner edges of the distance bands. The first band starts at 0 and the last has no end. */
export const DEFAULT_BAND_EDGES_M = [20, 50, 100, 200, 500];

/** The names of the distance bands: `0-20`, `20-50`, … `500+`. */
export function bandNames(edgesM: readonly number[]): string[] {
  return [...edgesM.map((edge, index) => `${edgesM[index - 1] ?? 0}-${edge}`), `${edgesM.at(-1)}+`];
}

/** The index of the half-open interval that holds `value`. NaN (past the search radius) is in the last. */
export function intervalOf(value: number, edges: readonly number[]): number {
  let index = 0;
  while (index < edges.length && !(value < edges[index])) index++;
  return index;
}
