import { InputError, StrayFileError } from "../../domain/errors.js";
import type { ParsedLog } from "../../domain/log.js";
import { dropFalseFixes } from "../false-fixes.js";
import type { ReadOptions } from "../settings.js";
import { readHead, type Source } from "../source.js";
import { HEAD_BYTES, openText, type TextSource } from "../text/decode.js";
import { rootOf } from "../xml/read-xml.js";
import { looksLikeNmea } from "./nmea-sentence.js";

const FORMATS_REMEDY = "Give NMEA 0183, GPX, or a table with the columns time, latitude and longitude.";

/**
 * Reads a GPS track in NMEA 0183, GPX or a table, told by its content. It has fixes and no samples. Throws
 * `StrayFileError` for a file that is plainly no track, and `InputError` for a track that cannot be read.
 */
export async function readTrack(source: Source, options: ReadOptions = {}): Promise<ParsedLog> {
  const track = await readAnyFormat(source, options);
  if (!track) throw new StrayFileError("is not a GPS track", { file: source.name, remedy: FORMATS_REMEDY });
  if (options.contradictions !== "trust") dropFalseFixes(track);
  const { facts, rejects } = track;
  if (facts.fixes === 0 && rejects.length > facts.records.position) {
    const [{ source_line: line, reason }] = rejects;
    throw new InputError("has no fix that can be read", { file: source.name, line, remedy: reason });
  }
  if (facts.fixes === 0) facts.warnings.push("The track holds no valid fix.");
  return track;
}

async function readAnyFormat(source: Source, options: ReadOptions): Promise<ParsedLog | undefined> {
  const start = (await readHead(source, HEAD_BYTES)).toString("latin1");
  if (start === "") throw new StrayFileError("is empty", { file: source.name, remedy: FORMATS_REMEDY });
  if (!start.startsWith("PK\x03\x04")) {
    const text = await openText(source, options).catch((error) => {
      if (error instanceof StrayFileError && looksLikeNmea(start)) return asLatin1(source, start);
      throw error;
    });
    if (rootOf(text.head) === "gpx") return (await import("./gpx.js")).readGpx(source, text, options);
    if (looksLikeNmea(text.head)) return (await import("./nmea.js")).readNmea(text, options);
  }
  return (await import("./track-table.js")).readTrackTable(source, options);
}

/** Reads a file as Latin-1, which accepts any byte: receivers mix binary messages in with the sentences. */
function asLatin1(source: Source, head: string): TextSource {
  return {
    name: source.name,
    encoding: "iso-8859-1",
    head,
    bytes: () => source.chunks(),
    async *text(): AsyncIterable<string> {
      for await (const chunk of source.chunks()) yield Buffer.from(chunk).toString("latin1");
    },
  };
}
