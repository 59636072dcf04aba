import { quote } from "../../domain/errors.js";
import type { LinesLeftOut, PowerLine } from "../../domain/power-line.js";
import { openSource } from "../files/open.js";
import { byName, type FileOutcomes, readEach } from "../files/read-each.js";
import { uniqueIds } from "../files/unique-ids.js";
import { FileWarnings } from "../files/warnings.js";
import type { InputFile } from "../source.js";
import { AttributeReader } from "./attributes.js";
import { candidatesOf } from "./candidates.js";
import { readLinesFile } from "./read-file.js";
import { comparePolylines, withoutRepeats } from "./repeats.js";
import { LineFilter } from "./selection.js";
import type { LineSettings } from "./settings.js";
import { sidecarsOf, splitSidecars } from "./sidecars.js";

export { withSidecars } from "./sidecars.js";

export interface LinesRead extends FileOutcomes {
  /** The overhead lines, sorted by id. */
  lines: PowerLine[];
  leftOut: LinesLeftOut;
  /** One for each of `used`, in its order. */
  formats: { file: InputFile; format: string }[];
  /** Whole sentences, with the names of their files. */
  warnings: string[];
  /** Some file says that it is synthetic. */
  synthetic: boolean;
}

/** The network in a set of files. It depends on their names and bytes, and on neither their order nor their paths. */
export async function readLines(files: InputFile[], settings: LineSettings): Promise<LinesRead> {
  const { main, sidecars, unneeded } = splitSidecars(files);
  const reader = new AttributeReader(settings);
  const filter = new LineFilter(settings);
  const { results, used, strays, refused } = await readEach(main, async (file) => {
    const warnings = new FileWarnings(file.name);
    const { format, layers } = await readLinesFile(openSource(file), () => sidecarsOf(file, files), settings, warnings);
    const found = await candidatesOf(layers, reader, settings, warnings, filter);
    if (found.candidates.length + found.invalid + found.filtered === 0) {
      warnings.add(`holds no power line${found.not_a_line > 0 ? ", only points, areas or other things" : ""}`, {
        remedy: "Draw lines as line strings; in OSM data, tag them power=line or power=minor_line.",
      });
    }
    warnings.checkNames(
      found.candidates.flatMap(({ line }) => [line.id, line.name]),
      "network.encoding",
    );
    return { file, format, warnings, ...found };
  });

  const hasElectricalLines = results.some(({ doubts }) => doubts.hasElectricalLines);
  for (const { doubts } of results) doubts.warn(hasElectricalLines);
  const candidates = results.flatMap((result) => result.candidates);
  const distinct = withoutRepeats(candidates);
  const overhead = distinct.filter(({ kind }) => kind === "overhead").map(({ line }) => line);
  const count = (kind: string): number => distinct.filter((candidate) => candidate.kind === kind).length;
  const formats = [...results.map(({ file, format }) => ({ file, format })), ...sidecars].sort((a, b) =>
    byName(a.file, b.file),
  );
  const unmet = used.length === 0 ? [] : [...reader.unmatchedSettings];

  return {
    lines: uniqueIds(overhead, "line", comparePolylines),
    leftOut: {
      underground: count("underground"),
      underwater: count("underwater"),
      indoor: count("indoor"),
      not_in_service: count("not_in_service"),
      filtered: results.reduce((sum, result) => sum + result.filtered, 0),
      repeated: candidates.length - distinct.length,
      not_a_line: results.reduce((sum, result) => sum + result.not_a_line, 0),
      invalid: results.reduce((sum, result) => sum + result.invalid, 0),
    },
    used: formats.map(({ file }) => file),
    formats,
    strays: [...strays, ...unneeded].sort((a, b) => byName(a.file, b.file)),
    refused,
    warnings: [
      ...FileWarnings.merge(results.map(({ warnings }) => warnings)),
      ...unmet.map(([key, name]) => `No line has the attribute ${quote(name)}. Check the setting network.${key}.`),
      ...(used.length === 0 ? [] : filter.unmatchedSettingWarnings()),
    ],
    synthetic: results.some(({ synthetic }) => synthetic),
  };
}
