import type { Attributes } from "./attributes.js";
import type { Clue } from "./clues.js";
import type { Doubts } from "./doubts.js";
import { type Subject, subjectOf } from "./layer-names.js";
import { type Laying, type LineKind, type Meaning, meaningOf } from "./vocabulary.js";
import { wordsOf } from "./words.js";

const OSM_LINE = /^(line|minor_line|cable)$/i;
const OSM_OTHER = /^(sub_?station|station|plant|generator|portal|transformer|switch(gear)?|compensator|converter)$/i;

/** All that is known of a feature that is shaped like a line. */
export interface FeatureFacts {
  attributes: Attributes;
  clues: Clue[];
  /** The names of its folders, its layer and its file, innermost first. */
  names: string[];
  /** The file holds other things too, so the feature counts as a power line only if it is tagged as one. */
  needsPowerTag: boolean;
}

/** The name of a folder, layer or file, and what it says. */
type Name = { text: string } & Meaning & Subject;

/** Tells what the features of one file are. A feature's own attributes outrank the names of what holds it. */
export class KindJudge {
  private readonly names = new Map<string, Name>();

  constructor(
    private readonly readsState: boolean,
    private readonly doubts: Doubts,
  ) {}

  kindOf({ attributes, clues: allClues, names, needsPowerTag }: FeatureFacts): LineKind {
    const { doubts } = this;
    // A lifecycle tag beside a plain one tells of the line's past or future.
    const clues = allClues.filter(({ role }) => role !== "lifecycle" || attributes.power === undefined);
    const followed = clues.filter(({ role }) => role !== "unrelated");
    doubts.noteUnderstood(followed);

    const isPowerLine = this.isPowerLine(attributes, followed, needsPowerTag);
    if (isPowerLine === false) return "not_a_line";
    const subjectName = isPowerLine
      ? undefined
      : this.firstName(names, (name) => name.power || name.roads || name.other);
    if (subjectName?.isOnlyOtherThings) return this.leaveOut(subjectName, "not_a_line");

    const isCable = attributes.power?.toLowerCase() === "cable";
    const laying = agreed(followed, "laying", "overhead") ?? (isCable ? "underground" : undefined);
    if (isNotOverhead(laying)) return laying;
    const state = this.readsState ? agreed(followed, "state", "in_service") : "in_service";
    if (state === "not_in_service") return state;
    // A feature with OSM's `power` tag is judged by its tags alone, whatever the extract is called.
    const telling = attributes.power === undefined ? names : [];
    const layingName = laying ? undefined : this.firstName(telling, (name) => name.laying);
    if (layingName && isNotOverhead(layingName.laying)) return this.leaveOut(layingName, layingName.laying);
    const stateName = state ? undefined : this.firstName(telling, (name) => name.state);
    if (stateName?.state === "not_in_service") return this.leaveOut(stateName, stateName.state);

    if (isPowerLine || subjectName?.power) doubts.noteElectrical(names[0]);
    else if (subjectName) doubts.keepDespiteName(subjectName.text);
    else if (!laying && names.length > 0) doubts.noteUnmarked(names[0]);
    if (layingName?.laying === "doubtful") doubts.keepDespiteName(layingName.text);
    if (stateName?.state === "doubtful") doubts.keepDespiteName(stateName.text);
    doubts.keepDespite(clues, { laying, state });
    return "overhead";
  }

  /** Whether the attributes call the feature a power line; undefined where they do not say. */
  private isPowerLine(attributes: Attributes, clues: Clue[], needsPowerTag: boolean): boolean | undefined {
    const { power = "", otherThing, voltage, name = "" } = attributes;
    const isDeadLine = ({ role, attribute, value, state }: Clue): boolean =>
      role === "lifecycle" ? OSM_LINE.test(value) : attribute === "power" && state === "not_in_service";
    if (OSM_LINE.test(power) || (this.readsState && clues.some(isDeadLine))) return true;
    if (needsPowerTag || otherThing || OSM_OTHER.test(power)) return false;
    if (voltage !== undefined || /\d ?kV\b/i.test(name)) return true;
    return clues.some(({ isOtherThing }) => isOtherThing) ? false : undefined;
  }

  private firstName(names: string[], tells: (name: Name) => unknown): Name | undefined {
    for (const text of names) {
      let name = this.names.get(text);
      if (!name) this.names.set(text, (name = { text, ...meaningOf(wordsOf(text), false), ...subjectOf(text) }));
      if (tells(name)) return name;
    }
    return undefined;
  }

  private leaveOut(name: Name, kind: Exclude<LineKind, "overhead">): LineKind {
    this.doubts.leaveOutByName(name.text, kind);
    return kind;
  }
}

function isNotOverhead(laying: Meaning["laying"]): laying is Exclude<Laying, "overhead"> {
  return laying !== undefined && laying !== "overhead" && laying !== "doubtful";
}

/** What the clues agree on, of laying or of state. It is `doubtful` where one says `usual` and another does not. */
function agreed<Matter extends "laying" | "state">(clues: Clue[], matter: Matter, usual: Clue[Matter]): Clue[Matter] {
  const said = clues.map((clue) => clue[matter]).filter((value) => value !== undefined);
  const unusual = said.find((value) => value !== usual && value !== "doubtful");
  if (said.includes(usual as never)) return unusual ? "doubtful" : usual;
  return unusual ?? said[0];
}
