import { quote } from "../../domain/errors.js";

export interface Difference {
  /** A `figure` is a value of report.json, of a table or of a map layer. A `view` is what SQL reads. */
  kind: "input" | "output" | "figure" | "view" | "bundle";
  name: string;
  problem: string;
  /** The correction to Driveline, made after the report, that explains the difference. */
  correction?: string;
}

/** The keys and columns that hold sentences for people. Another build may word them otherwise. */
const WORDING = new Set([
  "assumption",
  "cause_text",
  "columns_ignored",
  "columns_used",
  "description",
  "evidence",
  "label",
  "place",
  "reason",
  "remedies",
  "signature",
  "summary",
  "text",
  "warnings",
]);

export function isWording(name: string): boolean {
  return WORDING.has(name);
}

/**
 * Each value of a reported JSON document that is not the same in the rebuilt one, named by its path. With "figures",
 * wording may differ and the rebuilt document may have more keys, but its lists must have the same rows.
 */
export function* figureDifferences(
  reported: unknown,
  rebuilt: unknown,
  compare: "all" | "figures",
  path = "",
): Generator<Difference> {
  if (!isContainer(reported) || !isContainer(rebuilt) || Array.isArray(reported) !== Array.isArray(rebuilt)) {
    if (reported !== rebuilt) yield { kind: "figure", name: path, problem: bothValues(reported, rebuilt) };
    return;
  }
  const isList = Array.isArray(reported);
  const keys = Object.keys(compare === "all" || isList ? { ...reported, ...rebuilt } : reported);
  for (const key of keys) {
    if (reported[key] === rebuilt[key]) continue;
    if (compare === "figures" && isWording(key) && !holdsFigures(reported[key])) continue;
    const step = isList ? `[${key}${labelOf(reported[key] ?? rebuilt[key])}]` : `${path && "."}${key}`;
    yield* figureDifferences(reported[key], rebuilt[key], compare, path + step);
  }
}

export function bothValues(reported: unknown, rebuilt: unknown): string {
  const shown = (value: unknown): string => (value === undefined ? "absent" : quote(value));
  return `is ${shown(reported)} in the report, and ${shown(rebuilt)} when rebuilt`;
}

/** Undefined where the file is missing, or is not JSON. */
export function parseJson<Value>(content: Uint8Array | string | undefined): Value | undefined {
  try {
    return JSON.parse(Buffer.from(content ?? "").toString());
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw error;
  }
}

export function notJson(path: string): Difference {
  return { kind: "output", name: path, problem: "is not valid JSON, so its figures cannot be compared" };
}

function isContainer(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null;
}

/** Tells a section such as report.json's `description` from a sentence under the same key. */
function holdsFigures(value: unknown): boolean {
  return isContainer(value) ? Object.values(value).some(holdsFigures) : value !== null && typeof value !== "string";
}

/** What tells a reader which row of a table this is. */
function labelOf(row: unknown): string {
  const labels = isContainer(row) ? ["tech", "metric", "band", "log", "name"].map((key) => row[key]) : [];
  const text = labels.filter((label) => typeof label === "string" && label !== "").join(" ");
  return text && `: ${text}`;
}
