/** A group of settings, as YAML or JSON gives it. */
export type Section = Record<string, unknown>;

/** Whether a value is an object with named members, and so no array. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
