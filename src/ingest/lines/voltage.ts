import { round } from "../../domain/round.js";
import { MAX_VOLTAGE_KV } from "./limits.js";

export type VoltageUnit = "V" | "kV";

/** A number with no unit is in volts from here up, and in kV below. */
const LEAST_BARE_VOLTS = 1000;
/** On a line that is known to be in volts, the threshold is this instead: `400` is then the low-voltage network. */
const LEAST_LOW_VOLTS = 100;
const MAX_CHARS = 200;

const UNKNOWN = /^(0|-[\d.]*|\?|n\/?a|nan|null|none|unknown|inconnue?|not available|unbekannt|desconocid[ao])$/i;
const LIST_MARK = /[;/|+&]|,\s|(?<=\d\d),(?=\d{4})|(?<=v)\s*,|(?<=[\dv]\s*)-|\b(?:and|et)\b/i;
const TERM = /^(?:\d\s*x\s*|±\s*)?(\d[\d\s'.,]*?(?:e\d\d?)?)\s*(kv|v|volts?)?\s*(?:ac|dc)?$/i;

/**
 * The highest voltage in text such as `150000`, `150`, `150 kV`, `0,4 kV` or `110000;38000`. Null where the text says
 * that it is unknown, NaN where it cannot be read. `unit` serves numbers that state none.
 */
export function parseVoltageKv(text: string, unit?: VoltageUnit, isMinorLine = false): number | null {
  if (UNKNOWN.test(text)) return null;
  if (text.length > MAX_CHARS) return NaN;
  const items = text.normalize("NFKC").replace(/e\+/gi, "e").split(LIST_MARK);
  const terms = items.filter((item) => item.trim() !== "").map((item) => TERM.exec(item.trim()));
  if (!terms.every((term) => term !== null)) return NaN;

  const sharedUnit = terms.at(-1)?.[2] ?? unit;
  const values = terms.map(([, digits, own = sharedUnit]) => ({
    value: numberOf(digits, /^v/i.test(own ?? "")),
    unit: own?.toLowerCase(),
  }));
  const inVolts = isMinorLine || values.some(({ value }) => value >= LEAST_BARE_VOLTS);
  const highest = Math.max(
    ...values.map(({ value, unit }) => {
      const isVolts = unit ? unit !== "kv" : value >= (inVolts ? LEAST_LOW_VOLTS : LEAST_BARE_VOLTS);
      return isVolts ? value / 1000 : value;
    }),
  );
  if (highest === 0) return null;
  return highest > 0 && highest <= MAX_VOLTAGE_KV ? round(highest, 6) : NaN;
}

/** The voltage that a name such as `Radès - Naassen 225 kV` states. */
export function voltageInName(name: string): number | null {
  const stated = /(?<![\d.,/])\d{1,4}(?:[.,]\d)?(?:\/\d{1,4}){0,3} ?kV\b/i.exec(name);
  return (stated && parseVoltageKv(stated[0])) || null;
}

/** With no unit, `150,000` is the same voltage whether the comma parts thousands of volts or decimals of kV. */
function numberOf(digits: string, inVolts: boolean): number {
  const compact = digits.replace(/[\s']/g, "");
  const grouped = /^([1-9]\d{0,2}(?:([.,])\d{3})(?:\2\d{3})*)(?:[.,]0+)?$/.exec(compact);
  if (grouped && (inVolts || /[.,].*[.,]/.test(compact))) return Number(grouped[1].replace(/[.,]/g, ""));
  return Number(compact.replace(",", "."));
}
