const ZIP = "PK\x03\x04";
/** The container of Office's files up to 2003, and of any workbook with a password. */
const COMPOUND_FILE = "\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1";
const PARQUET = "PAR1";

/** The kind of binary table that a file may be, by its first eight bytes. */
export function binaryTableOf(head: Buffer): "zip" | "xls" | "parquet" | undefined {
  const start = head.toString("latin1", 0, 8);
  if (start.startsWith(ZIP)) return "zip";
  if (start.startsWith(PARQUET) && !/^[ -~]{5}/.test(start)) return "parquet";
  return start === COMPOUND_FILE ? "xls" : undefined;
}

/** Whether a text has a JSON object on each of its first two lines, comments aside, and these are not GeoJSON's. */
export function isJsonRecords(head: string): boolean {
  const [first, second = ""] = head
    .trimStart()
    .replace(/^((#|\/\/|```).*\s+)+/, "")
    .split(/\s*[\r\n]\s*/, 2);
  if (!first.startsWith("{") || !second.startsWith("{")) return false;
  try {
    return !/^(Feature|(Multi)?LineString|GeometryCollection)/i.test(String(JSON.parse(first).type));
  } catch {
    // Python's bare NaN is no JSON. Nor is the first line of a collection that has one feature on each line.
    return /^\{".*\}$/.test(first) && !first.includes('"coordinates"');
  }
}

/** Programs write Excel's XML of 2003, or a page of HTML, and call it `.xls`. A flat `.fods` is XML too. */
export function isMarkupWorkbook(name: string, head: string): boolean {
  if (!/^\s*</.test(head)) return false;
  if (/<(\w+:)?Workbook\s|opendocument\.spreadsheet/.test(head)) return true;
  return /\.xls$/i.test(name) && /<table[\s>]/i.test(head);
}
