import { comparableSettings, withMethodDefaults } from "../../domain/old-rule.js";
import type { InputIdentity, InputRole } from "../../domain/provenance.js";
import { isRecord, type Section } from "../../domain/section.js";
import type { Manifest } from "../../store/manifest.js";
import { resultSettings } from "../settings/schema.js";
import { isLogOrTrack } from "./inputs-by-day.js";

const KINDS: Record<InputRole, string> = {
  log: "Log",
  gps: "GPS track",
  lines: "File of lines",
  sites: "Table of sites",
  roads: "File of roads",
};

interface Origin {
  inputs: InputIdentity[];
  settings: Manifest["settings"];
}

/**
 * How what a day's report is made from has changed, as sentences. A file counts by its content, so moving or renaming
 * one is no change. Nor is a new release, unless it moves `method_version`. `refused` names the logs and tracks that
 * cannot be read today.
 */
export function reasonsToRevise(earlier: Origin, later: Origin, refused: ReadonlySet<string>): string[] {
  // A report that `run` wrote lists the refused logs of every day.
  const used = earlier.inputs.filter(({ role, name }) => !(isLogOrTrack(role) && refused.has(name)));
  const [added, removed] = [missingFrom(earlier.inputs, later.inputs), missingFrom(later.inputs, used)];
  const hasNamesake = (input: InputIdentity, others: InputIdentity[]): boolean =>
    others.some(({ role, name }) => role === input.role && name === input.name);
  const say = ({ role, name }: InputIdentity, what: string): string => `${KINDS[role]} ${name} ${what}.`;
  const before = withDefaults(comparableSettings(earlier.settings, later.settings));
  const after = comparableSettings(later.settings, earlier.settings);
  return [
    ...added.map((input) => say(input, hasNamesake(input, removed) ? "has changed" : "was added")),
    ...removed.filter((input) => !hasNamesake(input, added)).map((input) => say(input, "is gone")),
    ...changedKeys(before, after).map((key) => `The setting ${key} has changed.`),
  ];
}

function missingFrom(known: InputIdentity[], inputs: InputIdentity[]): InputIdentity[] {
  const contentOf = ({ role, name, sha256 }: InputIdentity): string => `${role} ${sha256 ?? name}`;
  const contents = new Set(known.map(contentOf));
  return inputs.filter((input) => !contents.has(contentOf(input)));
}

/** A key that a later release brought takes its default, since the user has changed nothing by upgrading. */
function withDefaults(settings: Section): unknown {
  return resultSettings.safeParse(withMethodDefaults(resultSettings, settings)).data ?? settings;
}

function changedKeys(earlier: unknown, later: unknown, key = ""): string[] {
  if (!isRecord(earlier) || !isRecord(later)) return JSON.stringify(earlier) === JSON.stringify(later) ? [] : [key];
  return Object.keys({ ...earlier, ...later }).flatMap((name) =>
    changedKeys(earlier[name], later[name], key ? `${key}.${name}` : name),
  );
}
