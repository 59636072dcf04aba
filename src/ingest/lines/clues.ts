import { type Feature, textOf } from "./layer.js";
import { subjectOf } from "./layer-names.js";
import { isNo, isYes, type Meaning, meaningOf, phrases } from "./vocabulary.js";
import { wordsOf } from "./words.js";

/** What one attribute of a feature says of how it is laid, whether it is in service, or what it is. */
export interface Clue extends Pick<Meaning, "laying" | "state"> {
  attribute: string;
  value: string;
  role: AttributeRole;
  /** The value calls the feature a road, a pipe or the like. */
  isOtherThing?: boolean;
  /** The value is understood though it gives no laying or state, as `underground: no` is, and needs no warning. */
  isSettled?: boolean;
}

/**
 * What an attribute holds, going by its name. A `kind`, such as `type`, may give the laying or the state among much
 * else. What an `unrelated` one seems to say is warned of, but not followed.
 */
export type AttributeRole = "laying" | "state" | "kind" | "lifecycle" | "unrelated" | "label";

// Each name may be cut to ten letters, as in a .dbf.
const LAYING_NAMES = phrases(
  "location, placement, laying, vertical p*, oh ug, ug oh, pose, type (d )?ouv*, mode de po*, type de po*",
  "lage, verlege*, verlegung*, bauweise, leitungsar*, situaci*, tendido, tipo tendi*, tipo de te*",
);
const STATE_NAMES = phrases(
  "*status, statu, statut, life cycle*, etat, *zustand, zus, estado, estatus, current sta*, operationa*, op stat*",
);
const KIND_NAMES = phrases(
  "*type, typ, tipo, art, kind, class*, clase, categor*, kategorie, nature, naturaleza, layer, position, install*, instala*",
  "construct*, bauart, state, stage, phase, fase, condition*, objart*, legend, feat desc, voltage, tension, power",
);
/** An attribute with one of these words tells of something else than the line itself. */
const OTHER_SUBJECTS = phrases(
  "geom*, source, data, valid*, review*, edit*, survey*, tower*, pole*, pylon*, support*, sub, substation, poste, owner",
  "upgrade, fib(re|er), transition, crossing, date, year",
);
/** Attributes for names and remarks, whose values are no clue: La Souterraine is a town. */
const LABELS = phrases("name*, nom, nombre, label, libelle, id, ref, code, from, to");
/** OSM's prefixes for what does not stand, or not yet, or is dead. */
const LIFECYCLE_KEY =
  /^(disused|abandoned|construction|proposed|planned|demolished|removed|razed|destroyed|was)[:_]pow/;

const MAX_REMEMBERED = 10_000;

export function isLifecycleKey(key: string): boolean {
  return LIFECYCLE_KEY.test(key);
}

/** Finds the clues among attributes. It remembers what it has worked out, since a file repeats a few values. */
export class ClueReader {
  private readonly known = new Map<string, { role: AttributeRole; clues: Map<string, Clue | undefined> }>();

  read(attributes: Feature["attributes"]): Clue[] {
    const found: Clue[] = [];
    for (const attribute in attributes) {
      let known = this.known.get(attribute);
      if (!known) this.known.set(attribute, (known = { role: roleOf(attribute), clues: new Map() }));
      const value = known.role === "label" ? undefined : textOf(attributes[attribute]);
      if (value === undefined || (known.role === "unrelated" && value.length > 1 && /\d/.test(value))) continue;
      const clue = known.clues.has(value) ? known.clues.get(value) : clueOf(attribute, known.role, value);
      if (known.clues.size < MAX_REMEMBERED) known.clues.set(value, clue);
      if (clue) found.push(clue);
    }
    return found;
  }
}

function roleOf(attribute: string): AttributeRole {
  if (isLifecycleKey(attribute)) return "lifecycle";
  const words = wordsOf(attribute);
  const has = (pattern: RegExp): boolean => words.search(pattern) >= 0;
  // In OSM, a key with a colon tells of a detail, as `line:type` and `location:transition` do.
  if (has(OTHER_SUBJECTS) || has(LABELS) || attribute.includes(":")) return "label";
  if (has(STATE_NAMES)) return "state";
  if (has(LAYING_NAMES)) return "laying";
  return has(KIND_NAMES) ? "kind" : "unrelated";
}

function clueOf(attribute: string, role: AttributeRole, value: string): Clue | undefined {
  if (role === "lifecycle") return { attribute, value, role, state: "not_in_service" };
  const flag = isYes(value) || isNo(value) ? flagClue(attribute, value) : undefined;
  if (flag) return flag;

  // INSPIRE's values are links that end in the word.
  const words = wordsOf(value.replace(/^https?:.*\//, ""));
  const { laying, state, isWhole } = meaningOf(words, role === "state" || /^power$/i.test(attribute));
  if (role === "unrelated")
    return isWhole && laying !== "doubtful" ? { attribute, value, role, laying, state } : undefined;
  if (/^power$/i.test(attribute)) return state && { attribute, value, role, state };
  // A voltage says of the state only that a line is dead, and in OSM a line that is outdoors may be of any laying.
  const isSettled = /^(voltage|tension)/i.test(attribute) || words === "outdoor";
  const isOtherThing = role === "kind" && subjectOf(value).isOnlyOtherThings;
  return {
    attribute,
    value,
    role,
    laying,
    state: role === "state" || isWhole ? state : undefined,
    isOtherThing,
    isSettled,
  };
}

/** An attribute such as `underground` or `in_service`, with yes or no as its value. */
function flagClue(attribute: string, value: string): Clue | undefined {
  const words = wordsOf(attribute).replace(/^(is|est|ist|es) /, "");
  const { laying, state, isWhole } = meaningOf(words === "tunnel" ? "underground" : words, true);
  if (!isWhole || laying === "doubtful") return undefined;
  if (isYes(value)) return { attribute, value, role: "kind", laying, state };
  return {
    attribute,
    value,
    role: "kind",
    isSettled: true,
    laying: laying === "overhead" ? "underground" : undefined,
    state: state === "in_service" ? "not_in_service" : undefined,
  };
}
