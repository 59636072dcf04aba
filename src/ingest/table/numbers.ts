export type DecimalMark = "." | ",";

const BLANK = new RegExp(
  String.raw`^(-*|[–—?.]|n/?[ad]|n\.[ad]\.?|k\. ?a\.?|nan|[(<]?(null|none|na)[)>]?|\\N|nil|[+-]?inf(inity)?|#[a-z/0]+[!?]?|` +
    String.raw`invalid|unknown|unavailable|undefined|missing|no[ _](data|value)|not[ _](valid|available|supported|measured|reported)|` +
    String.raw`(non? |in)disponible|nicht verfügbar|sin datos)$`,
  "i",
);
const MAX_BLANK_CHARS = 16;
const DECIMAL = /^[+-]?(\d+([.,]\d*)?|[.,]\d+)(e[+-]?\d+)?$/i;
const GROUPED = /^([+-]?[1-9]\d{0,2}([., '’])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?$/;
const ONE_GROUP = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
const MAX_NUMBER_CHARS = 64;
const [MINUS, POINT, ZERO] = [..."-.0"].map((character) => character.charCodeAt(0));

/** Whether a cell says "no value": empty, `-`, `?`, `n/a`, `NaN`, `not available`, `#N/A` and the like. */
export function isBlank(cell: string | undefined): boolean {
  if (!cell || cell === "-") return true;
  const last = cell.charCodeAt(cell.length - 1);
  if (last >= ZERO && last <= ZERO + 9) return false;
  return cell.length <= MAX_BLANK_CHARS && BLANK.test(cell);
}

/** Parses a number with either decimal mark and no thousands separator, or gives NaN. Use it for values below 1000. */
export function parseDecimal(cell: string): number {
  const plain = parsePlain(cell);
  if (!Number.isNaN(plain) || cell.length > MAX_NUMBER_CHARS || cell === "") return plain;
  let text = cell;
  if (!DECIMAL.test(text) && !DECIMAL.test((text = tidy(cell)))) return NaN;
  const value = Number(text.includes(",") ? text.replace(",", ".") : text);
  return Number.isFinite(value) ? value : NaN;
}

/** A number that may have thousands separators, or NaN. `mark` settles only `1,234` and `1.234`. */
export function parseNumber(cell: string, mark: DecimalMark): number {
  const plain = parseDecimal(cell);
  if (Number.isInteger(plain) && !cell.includes(".") && !cell.includes(",")) return plain;
  const text = cell.length > MAX_NUMBER_CHARS ? "" : tidy(cell);
  const grouped = GROUPED.exec(text);
  if (!grouped || (ONE_GROUP.test(text) && grouped[2] === mark)) return plain;
  return Number(`${grouped[1].replaceAll(grouped[2], "")}.${grouped[3] ?? 0}`);
}

/** Gives the decimal mark that most of the unambiguous cells use, or undefined if neither leads. */
export function detectDecimalMark(cells: Iterable<string>): DecimalMark | undefined {
  let lead = 0;
  for (const cell of cells) {
    const mark = /^[+-]?\d+([.,])\d+$/.exec(cell)?.[1];
    if (mark && !ONE_GROUP.test(cell)) lead += mark === "." ? 1 : -1;
  }
  return lead === 0 ? undefined : lead > 0 ? "." : ",";
}

const PART = String.raw`(\d+(?:[.,]\d+)?)`;
const SEXAGESIMAL = new RegExp(
  `^([+-]?)${PART}(?: ?[°º:d ] ?(?:${PART}(?: ?['′’: ] ?(?:${PART} ?(?:["″”]|'')?)?)?)?)?$`,
);

/** Degrees from `-8.46`, `8,46 W`, `N 51.9` or `51°53'15.5"N` (O is the French west), or NaN. */
export function parseDegrees(cell: string): number {
  const plain = parseDecimal(cell);
  if (!Number.isNaN(plain) || cell.length > MAX_NUMBER_CHARS) return plain;
  const side = /^[NSEWO]|[NSEWO]$/i.exec(cell)?.[0] ?? "";
  const match = SEXAGESIMAL.exec(cell.replace(side, "").replace("−", "-").trim());
  if (!match || (side && match[1])) return NaN;
  const [degrees, minutes, seconds] = match.slice(2).map((part = "0") => parseDecimal(part));
  if (minutes >= 60 || seconds >= 60) return NaN;
  return (match[1] === "-" || /[SWO]/i.test(side) ? -1 : 1) * (degrees + minutes / 60 + seconds / 3600);
}

/** Quickly parses the usual case, `-85` or `36.768`. Up to 15 digits, one division rounds exactly as `Number` does. */
function parsePlain(cell: string): number {
  const start = cell.charCodeAt(0) === MINUS ? 1 : 0;
  if (cell.length > 15 || cell.length === start) return NaN;
  let digits = 0;
  let scale = 0;
  for (let at = start; at < cell.length; at++) {
    const code = cell.charCodeAt(at);
    if (code >= ZERO && code <= ZERO + 9) {
      digits = 10 * digits + code - ZERO;
      scale *= 10;
    } else if (code === POINT && scale === 0 && at > start) scale = 1;
    else return NaN;
  }
  return (start ? -digits : digits) / (scale || 1);
}

/** Undoes typesetting: full-width digits, no-break spaces, the true minus sign, and a minus as `85-` or `(85)`. */
function tidy(cell: string): string {
  return cell
    .normalize("NFKC")
    .replace(/[−–]/, "-")
    .replace(/^\((\d.*)\)$|^(\d.*)-$/, "-$1$2");
}
