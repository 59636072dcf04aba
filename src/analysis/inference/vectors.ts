/**
 * The weighted mean of each group's values, or NaN where it has none. Item i is in `groupOf[i]`, or in none if that is
 * negative. NaN values are passed over.
 */
export function groupMeans(
  values: Float64Array,
  groupOf: Int32Array,
  groups: number,
  weights: Float64Array,
): Float64Array {
  const means = new Float64Array(groups);
  const totals = new Float64Array(groups);
  for (let item = 0; item < values.length; item++) {
    const group = groupOf[item];
    if (group < 0 || Number.isNaN(values[item])) continue;
    means[group] += weights[item] * values[item];
    totals[group] += weights[item];
  }
  for (let group = 0; group < groups; group++) means[group] /= totals[group];
  return means;
}

/** The mean of the values that are not NaN. */
export function meanOf(values: Float64Array): number {
  let sum = 0;
  let count = 0;
  for (let item = 0; item < values.length; item++) {
    if (Number.isNaN(values[item])) continue;
    sum += values[item];
    count++;
  }
  return sum / count;
}

/** `values` where `mask` has a value, and NaN elsewhere. */
export function whereKnown(values: Float64Array, mask: Float64Array): Float64Array {
  const known = values.slice();
  for (let point = 0; point < known.length; point++) if (Number.isNaN(mask[point])) known[point] = NaN;
  return known;
}

export function joinFloats(parts: readonly Float32Array[]): Float32Array {
  const joined = new Float32Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    joined.set(part, at);
    at += part.length;
  }
  return joined;
}

export function subtract(a: Float64Array, b: Float64Array): Float64Array {
  const difference = a.slice();
  for (let index = 0; index < a.length; index++) difference[index] -= b[index];
  return difference;
}
