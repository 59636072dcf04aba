const MAX_KEPT_CHARS = 200;

/** Makes a faulty value safe to quote: short, and without what may be an IMEI, an IMSI or a phone number. */
export function maskIdentities(text: string): string {
  const grouped = /\+\d[\d ().-]{7,}|(?<![\d.,])(\d(?:[ -]?\d){8,}(?![\d:])|\d{8,})/g;
  return maskWholeIdentities(text.slice(0, MAX_KEPT_CHARS).replace(grouped, "…"));
}

/** Masks identities in a name that is kept as data. It leaves groups of digits, since `605-02-1234-54402` is a cell. */
export function maskWholeIdentities(text: string): string {
  return text.slice(0, MAX_KEPT_CHARS).replace(/\+\d{8,}|\d{14,}/g, "…");
}
