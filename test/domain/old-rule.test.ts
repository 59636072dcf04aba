import { expect, test } from "vitest";
import { z } from "zod";
import { fillOldRules, withOldRule } from "../../src/domain/old-rule.js";

const rule = withOldRule(z.enum(["old", "new"]).default("new").describe("The method"), "old");
const settings = z.strictObject({
  outer: z.strictObject({ size: z.number().default(1), inner: z.strictObject({ rule }).prefault({}) }).prefault({}),
});

test("a run takes the new rule, and a manifest that lacks the setting the old", () => {
  expect(settings.parse({}).outer.inner.rule).toBe("new");
  expect(settings.parse(fillOldRules(settings, { outer: { size: 2 } }))).toEqual({
    outer: { size: 2, inner: { rule: "old" } },
  });
});

test("a manifest that has the setting keeps it", () => {
  const stored = { outer: { inner: { rule: "new" } } };
  expect(fillOldRules(settings, stored)).toEqual(stored);
});
