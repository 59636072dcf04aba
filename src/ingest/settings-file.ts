import { isUtf8 } from "node:buffer";
import { readFile } from "node:fs/promises";
import { closest } from "fastest-levenshtein";
import { type Document, isMap, isNode, isScalar, LineCounter, parseDocument } from "yaml";
import { z } from "zod";
import { codeOf, InputError, messageOf, quote } from "../domain/errors.js";
import { sourceOf } from "./source.js";
import { readText } from "./text/decode.js";
import { looksGarbled } from "./text/encoding.js";

type KeyPath = readonly PropertyKey[];

/** Says where a key stands in the user's file; nothing for settings that came from flags or a program. */
export type KeyLocator = (path: KeyPath) => { file?: string; line?: number };

/** The unchecked content of a YAML or JSON file. */
export async function parseSettingsFile(file: string): Promise<{ value: unknown; locate: KeyLocator }> {
  const bytes = await readFile(file).catch((error) => {
    throw new InputError(`cannot be read (${codeOf(error)})`, {
      file,
      remedy: "Name a YAML or JSON file that exists.",
    });
  });
  const text = (await readText(sourceOf(file, bytes))).replace(/\r\n?/g, "\n");
  const garbled = isUtf8(bytes) ? -1 : text.split("\n").findIndex(looksGarbled);
  if (garbled >= 0) {
    throw new InputError("has text in an encoding that cannot be told", {
      file,
      line: garbled + 1,
      remedy: "Save it as UTF-8.",
    });
  }
  const lines = new LineCounter();
  const document = parseDocument(text, { lineCounter: lines, prettyErrors: false, merge: true });
  const remedy = "Indent with spaces, give each key once, and quote text that holds a colon or starts with * or {.";
  const [fault] = document.errors;
  if (fault) {
    const { line } = lines.linePos(fault.pos[0]);
    throw new InputError(`is not valid YAML: ${fault.message}`, {
      file,
      line,
      // An address may hold a password.
      value: text.split("\n")[line - 1]?.replace(/:\/\/.*/, "://…"),
      remedy,
    });
  }
  try {
    const locate: KeyLocator = (path) => ({ file, line: lines.linePos(offsetOf(document, path)).line });
    return { value: document.toJS() ?? {}, locate };
  } catch (error) {
    throw new InputError(`is not valid YAML: ${messageOf(error)}`, { file, remedy });
  }
}

/** Checks settings against a schema. A mistake is reported with its line, its key and the nearest valid key. */
export function checkSettings<Schema extends z.ZodType>(
  value: unknown,
  schema: Schema,
  locate: KeyLocator = () => ({}),
): z.output<Schema> {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const issue = mostTelling(result.error.issues);

  if (issue.code === "unrecognized_keys") {
    const path = [...issue.path, issue.keys[0]];
    throw new InputError("is not a known key", {
      ...locate(path),
      key: keyName(path),
      remedy: suggestKey(schema, issue.path, issue.keys[0]),
    });
  }
  const found = issue.path.reduce((parent: unknown, key) => (parent as Record<PropertyKey, unknown>)?.[key], value);
  const isSection = typeof found === "object" && found !== null && issue.code === "custom";
  const problem = issue.message.replace(/^Invalid (input|option): /, "").replace(/\.$/, "");
  const missing = found === undefined && issue.code !== "custom";
  throw new InputError(missing ? "is missing" : problem[0].toLowerCase() + problem.slice(1), {
    ...locate(issue.path),
    key: keyName(issue.path),
    value: isSection ? undefined : found,
    remedy: missing ? "Add this key." : "Correct this setting.",
  });
}

/**
 * Picks the issue to report. An unknown key wins, since a misspelt key also shows as a missing one. In a union, the
 * branch that got deepest wins.
 */
function mostTelling(issues: readonly z.core.$ZodIssue[]): z.core.$ZodIssue {
  const issue = issues.find(({ code }) => code === "unrecognized_keys") ?? issues[0];
  if (issue.code !== "invalid_union" || issue.errors.length === 0) return issue;
  const depth = ({ path, code }: z.core.$ZodIssue): number => path.length + (code === "invalid_type" ? 0 : 0.5);
  const inner = issue.errors.map(mostTelling).reduce((a, b) => (depth(b) > depth(a) ? b : a));
  return { ...inner, path: [...issue.path, ...inner.path] };
}

function keyName(path: KeyPath): string {
  const steps = path.map((key) => (typeof key === "number" ? `[${key}]` : `.${String(key)}`));
  return steps.join("").replace(/^\./, "");
}

/** Where the key at `path` starts, or its nearest parent that the file has. */
function offsetOf(document: Document, path: KeyPath): number {
  if (path.length === 0) return 0;
  const parent = document.getIn(path.slice(0, -1), true) ?? document.contents;
  const node = isMap(parent)
    ? parent.items.find(({ key }) => isScalar(key) && String(key.value) === String(path.at(-1)))?.key
    : document.getIn(path, true);
  return isNode(node) && node.range ? node.range[0] : offsetOf(document, path.slice(0, -1));
}

type JsonSchema = z.core.JSONSchema.JSONSchema;

function suggestKey(schema: z.ZodType, path: KeyPath, key: string): string {
  const branches = (node: unknown): JsonSchema[] => {
    if (typeof node !== "object" || node === null) return [];
    const { anyOf = [], oneOf = [] } = node as JsonSchema;
    return [node as JsonSchema, ...[...anyOf, ...oneOf].flatMap(branches)];
  };
  let nodes = branches(z.toJSONSchema(schema, { io: "input", unrepresentable: "any" }));
  for (const step of path) {
    nodes = nodes.flatMap((node) =>
      branches(node.properties?.[String(step)] ?? node.items ?? node.additionalProperties),
    );
  }
  const entries = nodes.flatMap((node) => Object.entries(node.properties ?? {}));
  if (entries.length === 0) return "Remove it.";
  const section = entries.find(([, node]) =>
    branches(node).some((branch) => Object.hasOwn(branch.properties ?? {}, key)),
  );
  if (section) return `It belongs under ${quote(section[0])}.`;
  const keys = entries.map(([name]) => name);
  return `Did you mean ${quote(closest(key.toLowerCase(), keys))}?`;
}
