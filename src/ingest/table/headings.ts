/** Maps each spelling of a unit to the one that `Heading.unit` gives. */
const UNITS = new Map(
  Object.entries({
    dbm: "dbm",
    db: "db",
    "%": "% pct percent",
    "km/h": "km/h kmh kph kmph",
    "m/s": "m/s mps",
    mph: "mph",
    knots: "knots knot kn kt kts noeuds",
    m: "m metres meters metre meter",
    km: "km",
    ft: "ft feet",
    deg: "° deg degrees degree degres dd",
    s: "s sec seconds",
    ms: "ms",
    kv: "kv",
    v: "v",
    a: "a",
    w: "w",
    hz: "hz",
    khz: "khz",
    mhz: "mhz",
  }).flatMap(([unit, spellings]) => spellings.split(" ").map((spelling) => [spelling, unit])),
);

/** Matches bracketed text that says how a value is written, such as `UTC`, rather than what it is. */
const NOTATION =
  /^(utc|gmt|(utc|gmt) ?[+-][\d:]+|local|locale|wgs ?84|num|dec|decimal|channr|index|indice|\d+(-|\.\.)\d+|[ymdhsfja]+([-/:. ][ymdhsfja]+)+)$/;

const MAX_HEADING_CHARS = 300;

export interface Heading {
  /** The words in lower case, with no accents, unit or punctuation: `RxLev (Sub) (dBm)` gives `rx`, `lev`, `sub`. */
  words: string[];
  /** The words joined: `rxlevsub`. Compare headings by this. */
  key: string;
  /** The unit, taken from brackets or the last word, such as `dbm`, `%`, `km/h`, `deg` or `kv`. */
  unit?: string;
}

/** Text in lower case, with no accents or compatibility forms. */
export function fold(text: string): string {
  return withoutAccents(text).toLowerCase();
}

export function parseHeading(text: string): Heading {
  let unit: string | undefined;
  const plain = withoutAccents(text.slice(0, MAX_HEADING_CHARS))
    .replace(/[([{]([^()[\]{}]*)[)\]}]/g, (group, inner: string) => {
      const content = inner.toLowerCase().replaceAll(" ", "");
      unit = UNITS.get(content) ?? unit;
      return UNITS.has(content) || NOTATION.test(content) ? " " : group;
    })
    .replace(/(dBm?|kV|[kM]Hz)\s*$/, (suffix) => ` ${suffix.toLowerCase()}`)
    .replace(/([a-z])([A-Z])/g, "$1 $2")
    .toLowerCase()
    .replace(/[ _](km[/_]h|m[/_]s|m_per_s)\s*$/, (_, speed: string) => (speed[0] === "k" ? " kmh" : " mps"))
    .replace(/[%°]\s*$/, " $&");
  const words = plain.split(/[^\p{L}\p{N}%°]+/u).filter(Boolean);
  if (words.length > 1 && UNITS.has(words.at(-1)!) && !unit) {
    unit = UNITS.get(words.pop()!);
    if (words.length > 1 && /^(in|en)$/.test(words.at(-1)!)) words.pop();
  }
  return { words, key: words.join("").replace(/[%°]/g, ""), unit };
}

/** The column of the first of `keys` (as `Heading.key` spells them) that some heading has, or -1. */
export function findColumn(headings: readonly string[], keys: readonly string[]): number {
  const present = headings.map((heading) => parseHeading(heading).key);
  return keys.map((key) => present.indexOf(key)).find((column) => column >= 0) ?? -1;
}

/** Whether a cell is a unit and nothing else, as in a row of units below a header. */
export function isUnit(cell: string): boolean {
  return UNITS.has(fold(cell).replace(/^[([]|[)\]]$/g, ""));
}

function withoutAccents(text: string): string {
  return text.normalize("NFKD").replace(/[\p{M}\p{Cf}]/gu, "");
}
