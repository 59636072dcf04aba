import sax from "sax";
import { InputError, messageOf } from "../../domain/errors.js";
import { inMemory, type Member, readWhole } from "../files/content.js";
import { checkUnpackedSize } from "../files/limits.js";
import { guardedSource } from "../files/open.js";
import { listZip } from "../files/zip.js";
import type { Source } from "../source.js";

/** The callbacks for a part's XML. They get tag names without a namespace prefix. */
export interface XmlHandlers {
  open?(name: string, attributes: Record<string, string | undefined>): void;
  text?(text: string): void;
  close?(name: string): void;
}

const CHUNK_BYTES = 2 ** 14;
export const AS_CSV = "Save the table as CSV.";

/** The XML files inside an XLSX file. Only XML's five own entities are known, so none can be expanded. */
export class WorkbookParts {
  private constructor(
    readonly file: string,
    readonly bytes: Buffer,
    private readonly members: Map<string, Member>,
  ) {}

  static async open(source: Source): Promise<WorkbookParts> {
    const file = source.name;
    const bytes = await readWhole(source, AS_CSV);
    const members = await listZip(file, inMemory(bytes)).catch((error) => Promise.reject(damaged(file, error)));
    checkUnpackedSize(
      file,
      bytes.length,
      members.reduce((sum, { size }) => sum + size, 0),
    );
    return new WorkbookParts(file, bytes, new Map(members.map((member) => [member.path.toLowerCase(), member])));
  }

  has(path: string): boolean {
    return this.members.has(path.toLowerCase());
  }

  /** The part that holds the sheets of an OpenDocument spreadsheet. Other kinds of document name theirs at the start. */
  openDocumentSheets(): Source | undefined {
    const member = this.members.get("content.xml");
    const isOtherKind = /opendocument\.(text|presentation|graphics)/.test(this.bytes.toString("latin1", 0, 200));
    return member && !isOtherKind ? guardedSource(this.file, async () => member.content) : undefined;
  }

  /** Parses a whole part, if the workbook has it. */
  async parse(path: string, handlers: XmlHandlers): Promise<void> {
    if (!this.has(path)) return;
    const steps = this.parseInSteps(path, handlers);
    while (!(await steps.next()).done);
  }

  /** Pauses after each chunk, so that the caller can pass on what its handlers gathered. */
  async *parseInSteps(path: string, handlers: XmlHandlers): AsyncGenerator<void> {
    const member = this.members.get(path.toLowerCase());
    if (!member) throw damaged(this.file, `${path} is missing`);
    const local = (name: string): string => name.slice(name.indexOf(":") + 1);
    const parser = sax.parser(true);
    parser.onopentag = (tag) => handlers.open?.(local(tag.name), (tag as sax.Tag).attributes);
    parser.ontext = parser.oncdata = (text) => handlers.text?.(text);
    parser.onclosetag = (name) => handlers.close?.(local(name));
    parser.onerror = (error) => {
      throw error;
    };
    try {
      const decoder = new TextDecoder();
      for await (const chunk of member.content.chunks(CHUNK_BYTES)) {
        parser.write(decoder.decode(chunk, { stream: true }));
        yield;
      }
      parser.close();
    } catch (error) {
      throw damaged(this.file, error);
    }
  }
}

export function damaged(file: string, cause: unknown): InputError {
  if (cause instanceof InputError) return cause;
  return new InputError(`is a damaged workbook: ${messageOf(cause).split("\n")[0].replace(/\.$/, "")}`, {
    file,
    remedy: "Save it again as XLSX or CSV.",
  });
}
