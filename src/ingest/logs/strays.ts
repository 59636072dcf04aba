import { InputError, StrayFileError } from "../../domain/errors.js";

/** Kinds of binary file that are not logs, each with the first bytes that mark it, read as Latin-1. */
// prettier-ignore
const BINARY_KINDS: [string, string[]][] = [
  ["a picture", ["\x89PNG", "\xff\xd8\xff", "GIF8", "II*\0", "MM\0*"]],
  ["a PDF document", ["%PDF-"]],
  ["a file of macOS's own", ["\0\0\0\x01Bud1", "\0\x05\x16\x07"]],
];

const POINTS = "If it also holds a track or lines, give it with --gps or --lines.";

/** Kinds of text that are not logs: a pattern for the text's start, the kind's name, and a remedy. */
const TEXT_KINDS: [RegExp, string, string?][] = [
  [/^(?![^]*(<trk|LineString))\s*[<{][^]*(<wpt\s|<Point>|"Point")/, "a file of points", POINTS],
  [/^\s*<[^]*<gpx[\s>]/, "a GPS track", "Give it with --gps."],
  [/^\s*<[^]*<(kml|osm)[\s>]/, "a map file", "Give it with --lines."],
  [/^\s*\{[^]*"(FeatureCollection|LineString|elements)"/, "a map file", "Give it with --lines."],
  [/^\$[A-Z]{2}(RMC|GGA|GLL),/m, "a GPS track", "Give it with --gps."],
  [/^\s*<(\?xml|!doctype|html|svg)/i, "an XML or HTML document"],
  [/^\s*(\[\s*)?\{\s*"/, "a JSON document", "If it is a log, save it with one flat record on each line, or as CSV."],
];

const LOG_ENDING = /\.(nmfs?|dt1|csv|tsv|fmt|asc|xls[xmb]?|ods|parquet|jsonl|ndjson|trp)$/i;
const DOCUMENT_NAME = /^(read_?me|lisez_?-?moi|licen[cs]e|changelog)\b|\.(md|rst|ya?ml|py|sh|[jt]s|sql)$/i;
const SCRATCH_NAME = /^(\.|~\$)/;

export function binaryStray(file: string, start: string): StrayFileError | undefined {
  const kind = BINARY_KINDS.find(([, marks]) => marks.some((mark) => start.startsWith(mark)))?.[0];
  return kind ? new StrayFileError(`is ${kind}, not a log`, { file }) : undefined;
}

export function textStray(file: string, head: string): StrayFileError | undefined {
  const start = head.slice(0, 2048);
  const [, kind, remedy] = TEXT_KINDS.find(([pattern]) => pattern.test(start)) ?? [];
  // Notes and scripts may quote a log's header and a row or two.
  if (!kind)
    return DOCUMENT_NAME.test(baseName(file)) && !LOG_ENDING.test(file)
      ? new StrayFileError("is a document, not a log", { file })
      : undefined;
  return new StrayFileError(`seems to be ${kind}, not a log`, { file, remedy });
}

/**
 * Makes the error for a file of unknown content. Its name decides whether it is a stray, so that a damaged log is never
 * passed over.
 */
export function unknownFile(file: string, problem = "is not a log of any known format"): InputError {
  const name = baseName(file);
  if (!LOG_ENDING.test(name) || SCRATCH_NAME.test(name)) return new StrayFileError(problem, { file });
  return new InputError(problem, {
    file,
    remedy: "Export it again as Nemo .nmf, CSV or XLSX; for a table with unusual headings, set ingest.columns.",
  });
}

function baseName(file: string): string {
  return file.slice(file.lastIndexOf("/") + 1);
}
