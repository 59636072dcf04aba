import type { LineFacts } from "../../domain/power-line.js";
import type { FileWarnings } from "../files/warnings.js";
import { parseDecimal } from "../table/numbers.js";
import type { Attributes } from "./attributes.js";
import type { Feature } from "./layer.js";
import type { LineSettings } from "./settings.js";
import { parseVoltageKv, voltageInName } from "./voltage.js";

/** OSM's words for the wires in a bundle, from one up. */
const BUNDLES = ["single", "double", "triple", "quad", "fivefold", "sixfold", "sevenfold", "eightfold"];
const MAX_COUNT = 99;

/** What a line's attributes say of it. A value that cannot be read becomes null, with a warning. */
export function factsOf(
  attributes: Attributes,
  place: Feature["place"],
  settings: LineSettings,
  warnings: FileWarnings,
): Omit<LineFacts, "id"> {
  const checked = (
    what: string,
    value: string | undefined,
    parse: (text: string) => number | null,
    form: string,
  ): number | null => {
    const parsed = value === undefined ? null : parse(value);
    if (!Number.isNaN(parsed)) return parsed;
    warnings.add(`the ${what} cannot be read, and is taken as unknown`, {
      ...place,
      value,
      remedy: `Write it as ${form}.`,
    });
    return null;
  };
  const { name = null, voltageName = "", power } = attributes;
  const unit = settings.voltage_unit ?? (/(voltage|tension)v$/.test(voltageName) ? "V" : undefined);
  const parseVoltage = (text: string): number | null =>
    parseVoltageKv(text, unit, power === "minor_line" && !voltageName.endsWith("kv"));
  const voltageKv = checked("voltage", attributes.voltage, parseVoltage, "150000, 150 kV or 110000;38000");
  return {
    name,
    voltageKv: voltageKv ?? (name === null ? null : voltageInName(name)) ?? settings.default_voltage_kv ?? null,
    cables: checked("number of cables", attributes.cables, parseCount, "a whole number"),
    circuits: checked("number of circuits", attributes.circuits, parseCount, "a whole number"),
    subconductors: checked("number of wires in a bundle", attributes.wires, parseBundle, "a whole number"),
    frequencyHz: checked("frequency", attributes.frequency, parseFrequencyHz, "a number of hertz"),
    source: warnings.file,
  };
}

/** Parses a count. A list, with one entry for each circuit, is added up. */
function parseCount(text: string): number | null {
  const count = text.split(";").reduce((sum, item) => sum + parseDecimal(item.trim()), 0);
  if (count === 0) return null;
  return Number.isInteger(count) && count > 0 && count <= MAX_COUNT ? count : NaN;
}

/** Parses the wires in a bundle. A list gives its first entry, since OSM lists the highest voltage first. */
function parseBundle(text: string): number | null {
  const first = text.split(";")[0].trim().toLowerCase();
  return BUNDLES.indexOf(first) + 1 || parseCount(first);
}

function parseFrequencyHz(text: string): number {
  const match = /^(\d{1,3}(?:[.,]\d+)?) ?(?:Hz)? ?(?:;|$)/i.exec(text);
  return match ? Number(match[1].replace(",", ".")) : NaN;
}
