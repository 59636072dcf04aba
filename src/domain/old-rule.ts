import { z } from "zod";

const oldRules = z.registry<{ value: unknown }>();

/**
 * Marks a setting that chooses between methods. A run takes its default, but a stored manifest that lacks the setting
 * was made before the choice existed, and means `oldValue`. Wrap the finished setting, after `default` and `describe`.
 */
export function withOldRule<Setting extends z.ZodType>(setting: Setting, oldValue: z.input<Setting>): Setting {
  oldRules.add(setting as z.ZodType, { value: oldValue });
  return setting;
}

/** A manifest's settings, with the old rule in place of each marked setting that they lack. */
export function fillOldRules(schema: z.core.$ZodType, stored: unknown): unknown {
  if (stored === undefined && oldRules.has(schema)) return oldRules.get(schema)!.value;
  if (schema instanceof z.ZodDefault || schema instanceof z.ZodPrefault) return fillOldRules(schema.unwrap(), stored);
  if (!(schema instanceof z.ZodObject)) return stored;
  const section = (stored ?? {}) as Record<string, unknown>;
  const filled = Object.entries(schema.shape)
    .map(([key, setting]) => [key, fillOldRules(setting, section[key])])
    .filter(([, value]) => value !== undefined);
  return filled.length === 0 ? stored : { ...section, ...Object.fromEntries(filled) };
}
