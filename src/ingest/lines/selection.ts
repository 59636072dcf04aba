import { quote } from "../../domain/errors.js";
import { compareText } from "../../domain/order.js";
import { isElectricalAttribute, plainName } from "./attributes.js";
import { type Clue, isLifecycleKey } from "./clues.js";
import { type Feature, type Selection, textOf } from "./layer.js";
import { stemOf, subjectOf } from "./layer-names.js";
import type { LineSettings } from "./settings.js";
import { wordsOf } from "./words.js";

const MAX_NAMES_SHOWN = 12;

/** What a reader may skip in a file of power lines, since nothing would be kept of it. */
export function powerLineSelection(fileName: string, settings: LineSettings): Selection {
  const filter = new LineFilter(settings);
  return {
    wantsWay: (tags) => "power" in tags || Object.keys(tags).some(isLifecycleKey),
    wantsLayer(name = stemOf(fileName), attributeNames) {
      if (settings.layers) return filter.passesNames([name, stemOf(fileName)]);
      return !subjectOf(name).isOnlyOtherThings || attributeNames.some((own) => isElectricalAttribute(own, settings));
    },
  };
}

/** The user's own choice of lines: `layers`, `keep` and `drop`. What it names is not judged again by its words. */
export class LineFilter {
  private readonly layers: Map<string, string> | undefined;
  private readonly keep: Map<string, Set<string>>;
  private readonly drop: Map<string, Set<string>>;
  private readonly namesMet = new Map<string, string>();
  private readonly attributesMet = new Map<string, string>();

  constructor(private readonly settings: LineSettings) {
    const byAttribute = (lists: LineSettings["keep"] = {}): Map<string, Set<string>> =>
      new Map(Object.entries(lists).map(([name, values]) => [plainName(name), new Set(values.map(valueKey))]));
    this.layers = settings.layers && new Map(settings.layers.map((name) => [plainName(name), name]));
    this.keep = byAttribute(settings.keep);
    this.drop = byAttribute(settings.drop);
  }

  /** `names` are those of a feature's folders, layer and file. */
  passesNames(names: string[]): boolean {
    if (!this.layers) return true;
    for (const name of names) if (!this.namesMet.has(name)) this.namesMet.set(name, plainName(name));
    return names.some((name) => this.isListed(name));
  }

  /** The names that lie inside the layer that the user listed. `names` run from the innermost out. */
  namesToJudge(names: string[]): string[] {
    return this.layers
      ? names.slice(
          0,
          names.findIndex((name) => this.isListed(name)),
        )
      : names;
  }

  /** A test of the features of one layer. An attribute that none of them has does not filter it. */
  attributeTest(all: Feature["attributes"][]): (attributes: Feature["attributes"]) => boolean {
    if (this.keep.size + this.drop.size === 0) return () => true;
    const keys = new Set(all.flatMap((attributes) => Object.keys(attributes)));
    const tests = [...keys].flatMap((key) => {
      const [kept, dropped] = [this.keep, this.drop].map((lists) => lists.get(this.plainNameOf(key)));
      return kept || dropped ? [{ key, kept, dropped }] : [];
    });
    return (attributes) =>
      tests.every(({ key, kept, dropped }) => {
        const value = valueKey(textOf(attributes[key]) ?? "");
        return (kept?.has(value) ?? true) && !dropped?.has(value);
      });
  }

  /** The clues that the user has not ruled on. Under `drop`, a value that is not understood is theirs to list. */
  cluesToJudge(clues: Clue[]): Clue[] {
    if (this.keep.size + this.drop.size === 0) return clues;
    return clues.filter(({ attribute, laying, state }) => {
      const name = this.plainNameOf(attribute);
      return !this.keep.has(name) && !(this.drop.has(name) && (laying ?? state ?? "doubtful") === "doubtful");
    });
  }

  /** Sentences on the layers and attributes in the settings that no file had. */
  unmatchedSettingWarnings(): string[] {
    const [names, attributes] = [this.namesMet, this.attributesMet].map((met) => new Set(met.values()));
    const present = [...this.namesMet.keys()].sort(compareText).slice(0, MAX_NAMES_SHOWN).map(quote).join(", ");
    const layers = [...(this.layers ?? [])].filter(([plain]) => !names.has(plain));
    return [
      ...layers.map(([, name]) => `No layer is called ${quote(name)}. Set network.layers to some of ${present}.`),
      ...(["keep", "drop"] as const).flatMap((key) =>
        Object.keys(this.settings[key] ?? {})
          .filter((name) => !attributes.has(plainName(name)))
          .map((name) => `No line has the attribute ${quote(name)}. Check the setting network.${key}.`),
      ),
    ];
  }

  private isListed(name: string): boolean {
    return this.layers!.has(this.namesMet.get(name)!);
  }

  private plainNameOf(attribute: string): string {
    if (!this.attributesMet.has(attribute)) this.attributesMet.set(attribute, plainName(attribute));
    return this.attributesMet.get(attribute)!;
  }
}

/** The form in which values are compared: `225.000` equals 225, and case, accents and punctuation are ignored. */
function valueKey(value: string | number | boolean): string {
  const text = String(value);
  return text !== "" && Number.isFinite(Number(text)) ? String(Number(text)) : wordsOf(text).replaceAll(" ", "");
}
