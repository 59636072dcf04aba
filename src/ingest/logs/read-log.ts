import { InputError, StrayFileError } from "../../domain/errors.js";
import type { ParsedLog } from "../../domain/log.js";
import { dropFalseFixes } from "../false-fixes.js";
import type { ReadOptions } from "../settings.js";
import { readHead, type Source } from "../source.js";
import type { Grid } from "../table/grid.js";
import { binaryGrids, structuredTextGrids } from "../table/typed-grids.js";
import { HEAD_BYTES, openText } from "../text/decode.js";
import { dropConstantValues } from "./constant-values.js";
import { LOG_FORMATS } from "./formats.js";
import { binaryStray, textStray, unknownFile } from "./strays.js";

/**
 * Reads a log of any known format, told by its content. Throws `StrayFileError` for a file that is plainly no log,
 * and `InputError` for a log that cannot be read. `sides` are its side files, which add events.
 */
export async function readLog(source: Source, options: ReadOptions = {}, sides: Source[] = []): Promise<ParsedLog> {
  const log = await readAnyFormat(source, options);
  if (options.constant_values !== "keep") dropConstantValues(log);
  if (options.contradictions !== "trust") dropFalseFixes(log);
  if (sides.length > 0) await (await import("./side-files.js")).addSideFiles(log, sides, options);
  return log;
}

async function readAnyFormat(source: Source, options: ReadOptions): Promise<ParsedLog> {
  const file = source.name;
  const start = (await readHead(source, HEAD_BYTES)).toString("latin1", 0, 8);
  if (start.startsWith("NMFS")) {
    throw new InputError("is a binary Nemo log (.nmfs), whose format is not public", {
      file,
      remedy: "Open it in Nemo's own tools and save it as .nmf.",
    });
  }
  const picture = binaryStray(file, start);
  if (picture) throw picture;
  const asUnknown = (error: unknown): never => {
    throw error instanceof StrayFileError ? unknownFile(file, error.problem) : error;
  };

  const readGrids = async (grids: Grid[]): Promise<ParsedLog> =>
    (await import("./tabular/read-table.js")).readTableLog(grids, options);
  const binary = await binaryGrids(source, options).catch(asUnknown);
  if (binary) return readGrids(binary);
  const text = await openText(source, options).catch(asUnknown);
  const structured = await structuredTextGrids(source, text, options);
  if (structured) return readGrids(structured);
  if (!/[^\s\0]/.test(text.head) && text.head.length < 1024) throw unknownFile(file, "is empty");
  const format = LOG_FORMATS.find((candidate) => candidate.recognises(text.head))!;
  const stray = format === LOG_FORMATS.at(-1) ? textStray(file, text.head) : undefined;
  if (stray) throw stray;
  return format.read(text, options);
}
