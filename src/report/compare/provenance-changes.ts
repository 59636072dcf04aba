import { comparableSettings } from "../../domain/old-rule.js";
import type { InputIdentity, Provenance } from "../../domain/provenance.js";
import type { InputChange, SettingChange } from "./comparison.js";
import { type Pair, pairUp } from "./pairs.js";

interface Setting {
  name: string;
  value: SettingChange["before"];
}

function leavesOf(settings: object, prefix = ""): Setting[] {
  return Object.entries(settings).flatMap(([key, value]) => {
    if (Array.isArray(value)) return [{ name: prefix + key, value: JSON.stringify(value) }];
    return typeof value === "object" && value ? leavesOf(value, `${prefix}${key}.`) : [{ name: prefix + key, value }];
  });
}

export function settingChanges(before: Provenance, after: Provenance): SettingChange[] {
  const listed = ({ version, settings }: Provenance, other: Provenance): Setting[] =>
    leavesOf({ program_version: version, ...comparableSettings(settings, other.settings) });
  return pairUp(listed(before, after), listed(after, before), ({ name }) => name)
    .filter(([a, b]) => a?.value !== b?.value)
    .map(([a, b]) => ({
      name: (a ?? b)!.name,
      change: !a ? "added" : !b ? "removed" : "changed",
      before: a?.value ?? null,
      after: b?.value ?? null,
    }));
}

/** Files are paired by name and content, then by content, then by name, since names may repeat. */
export function inputChanges(before: readonly InputIdentity[], after: readonly InputIdentity[]): InputChange[] {
  const pairOff = (keyOf: (input: InputIdentity) => string): [InputIdentity, InputIdentity][] => {
    const pairs: Pair<InputIdentity>[] = pairUp(before, after, (input) => `${input.role} ${keyOf(input)}`);
    before = pairs.flatMap(([a, b]) => (b ? [] : [a!]));
    after = pairs.flatMap(([a, b]) => (a ? [] : [b!]));
    return pairs.flatMap(([a, b]) => (a && b ? [[a, b]] : []));
  };
  const row = (
    { role, name }: InputIdentity,
    change: InputChange["change"],
    was: string | null,
    is: string | null,
  ): InputChange => ({ role, name, change, before: was, after: is });

  pairOff(({ name, sha256 }) => `${sha256} ${name}`);
  const renamed = pairOff(({ name, sha256 }) => sha256 ?? name);
  const changed = pairOff(({ name }) => name);
  return [
    ...changed.map(([a, b]) => row(b, "changed", a.sha256, b.sha256)),
    ...renamed.map(([a, b]) => row(b, "renamed", a.name, b.name)),
    ...before.map((input) => row(input, "removed", input.sha256, null)),
    ...after.map((input) => row(input, "added", null, input.sha256)),
  ];
}
