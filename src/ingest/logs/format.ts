import type { ParsedLog } from "../../domain/log.js";
import type { ReadOptions } from "../settings.js";
import type { TextSource } from "../text/decode.js";

/** A kind of text log. */
export interface LogFormat {
  name: string;
  /** Whether the text is of this format, to judge by its start (`TextSource.head`) alone. It must load no module. */
  recognises(head: string): boolean;
  /** Imports its reader when called, so that a run loads only the readers that it needs. */
  read(text: TextSource, options: ReadOptions): Promise<ParsedLog>;
}
