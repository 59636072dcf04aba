import { isRecord } from "../../domain/section.js";
import { type Feature, textOf } from "./layer.js";
import type { LineSettings } from "./settings.js";

/** The usual names of each attribute, as `plainName` gives them, best first. */
const NAMES = {
  osmId: "osmid osmwayid",
  id: "lineid idline idligne codeligne id",
  name: "name linename nom nomligne nomdelaligne line ligne label libelle",
  ref: "ref code",
  voltage:
    "voltagekv tensionkv voltkv kv ukv unkv voltagev tensionv voltage tension tensionmax volts volt spannung spannungsebene spg nennspannung voltaje tensionnominal tensionnominale operatingvoltage nominalvoltage capacitykv vnom",
  cables: "cables conductors conducteurs",
  circuits: "circuits nbcircuits nbcircuit ternes",
  wires: "wires subconductors bundle faisceau",
  frequency: "frequency frequencyhz frequence",
  power: "power",
  otherThing: "highway railway waterway building barrier landuse natural boundary aerialway",
  synthetic: "synthetic",
} as const;

const DBF_NAME_CHARS = 10;
const ALL_NAMES = new Set(Object.values(NAMES).flatMap((names) => names.split(" ")));
const COMPLETED_NAMES = [NAMES.voltage, NAMES.cables, NAMES.circuits, NAMES.wires, NAMES.frequency]
  .join(" ")
  .split(" ");

type Meaning = keyof typeof NAMES;

export type Attributes = Partial<Record<Meaning, string>> & {
  /** The plain name of the attribute that gave the voltage, which may state its unit. */
  voltageName?: string;
};

/** A name in lower case, with no accents, spaces or punctuation. */
export function plainName(name: string): string {
  return name
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");
}

/** Whether an attribute of this name shows that a layer is of power lines. */
export function isElectricalAttribute(name: string, settings: LineSettings): boolean {
  const names = [...NAMES.voltage.split(" "), "power", "othertags", wholeName(settings.voltage_attribute ?? "power")];
  return names.includes(wholeName(name));
}

/**
 * The plain name, completed where a `.dbf` has cut it short. The attributes for names and ids are not completed, since
 * that would change a line's id.
 */
function wholeName(name: string): string {
  const plain = plainName(name);
  if (name.length !== DBF_NAME_CHARS || ALL_NAMES.has(plain)) return plain;
  return COMPLETED_NAMES.find((whole) => whole.startsWith(plain) && plain.length >= DBF_NAME_CHARS - 3) ?? plain;
}

/** Finds what a feature's attributes mean, by their usual names or by those that the settings give. One serves a run. */
export class AttributeReader {
  /** The attributes named in the settings that no feature has had so far, by the setting's key. */
  readonly unmatchedSettings = new Map<string, string>();
  private readonly byPlainName = new Map<string, { meaning: Meaning; rank: number; setting?: string }[]>();
  private readonly plainNames = new Map<string, string>();

  constructor(settings: LineSettings) {
    for (const [meaning, names] of Object.entries(NAMES) as [Meaning, string][]) {
      names.split(" ").forEach((name, rank) => this.byPlainName.set(name, [{ meaning, rank }]));
    }
    for (const meaning of ["id", "name", "voltage"] as const) {
      const setting = `${meaning}_attribute` as const;
      const name = settings[setting];
      if (name === undefined) continue;
      const others = this.byPlainName.get(wholeName(name)) ?? [];
      this.byPlainName.set(wholeName(name), [...others, { meaning, rank: -1, setting }]);
      this.unmatchedSettings.set(setting, name);
    }
  }

  read(all: Feature["attributes"]): Attributes {
    const found: Attributes = {};
    const ranks: Partial<Record<Meaning, number>> = {};
    for (const key in all) {
      let name = this.plainNames.get(key);
      if (name === undefined) this.plainNames.set(key, (name = wholeName(key)));
      for (const { meaning, rank, setting } of this.byPlainName.get(name) ?? []) {
        if (setting) this.unmatchedSettings.delete(setting);
        const text = textOf(all[key]);
        if (text === undefined || (!setting && isOsmLineRole(name, text))) continue;
        if (rank < (ranks[meaning] ?? Infinity)) {
          found[meaning] = text;
          ranks[meaning] = rank;
          if (meaning === "voltage") found.voltageName = name;
        }
      }
    }
    return found;
  }
}

/** In OSM, `line` is not a name but the part that a line plays in a substation. */
function isOsmLineRole(name: string, text: string): boolean {
  return name === "line" && /^(bay|busbar)$/.test(text);
}

/** Adds OSM's tags to the attributes. Converters nest them in `tags`, or as `"key"=>"value"` in `other_tags`. */
export function withNestedTags(attributes: Feature["attributes"]): Feature["attributes"] {
  const { tags, other_tags: packed } = attributes;
  if (isRecord(tags)) return { ...attributes, ...tags };
  if (typeof packed !== "string") return attributes;
  const pairs = [...packed.matchAll(/"([^"]*)"=>"([^"]*)"/g)].map(([, key, value]) => [key, value]);
  return { ...Object.fromEntries(pairs), ...attributes };
}
