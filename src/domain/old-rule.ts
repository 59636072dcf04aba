import { z } from "zod";
import { isRecord, type Section } from "./section.js";

/**
 * The default of the setting `method_version`: 1 is the methods of 0.1.0, and 2 those of 0.2.0. A change of method
 * applies from the version that brought it, as in `methodVersion >= 3`.
 */
export const LATEST_METHOD_VERSION = 2;

/** Up to this version, each change of method has a key of its own, and the version only supplies their defaults. */
const LAST_KEYED_VERSION = 2;

const oldRules = z.registry<{ value: unknown }>();

/**
 * Marks a setting whose default is `oldValue` under version 1 of the methods. Wrap the finished setting, after
 * `default` and `describe`.
 */
export function withOldRule<Setting extends z.ZodType>(setting: Setting, oldValue: z.input<Setting>): Setting {
  oldRules.add(setting as z.ZodType, { value: oldValue });
  return setting;
}

/** Unchecked settings, with the old rule in place of each marked setting that they lack. */
export function fillOldRules(schema: z.core.$ZodType, given: unknown): unknown {
  if (given === undefined && oldRules.has(schema)) return oldRules.get(schema)!.value;
  if (schema instanceof z.ZodDefault || schema instanceof z.ZodPrefault) return fillOldRules(schema.unwrap(), given);
  const section = given === undefined ? {} : given;
  if (!(schema instanceof z.ZodObject) || !isRecord(section)) return given;
  const filled = Object.entries(schema.shape)
    .map(([key, setting]) => [key, fillOldRules(setting, section[key])])
    .filter(([, value]) => value !== undefined);
  return filled.length === 0 ? given : { ...section, ...Object.fromEntries(filled) };
}

/** Unchecked settings, with the defaults of their `method_version` where those are not the schema's own. */
export function withMethodDefaults(schema: z.core.$ZodType, given: Section): unknown {
  return given.method_version === 1 ? fillOldRules(schema, given) : given;
}

/**
 * A report's settings, ready to be compared with another's. Those that name no version say in their keys which methods
 * they used, so they differ in version only from methods that no key can choose.
 */
export function comparableSettings(settings: Section, other: Section): Section {
  const version = Math.min(Number(other.method_version ?? LAST_KEYED_VERSION), LAST_KEYED_VERSION);
  return { method_version: version, ...settings };
}
