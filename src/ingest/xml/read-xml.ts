import { InputError } from "../../domain/errors.js";
import { MAX_WHOLE_TEXT_CHARS } from "../limits.js";
import type { Source } from "../source.js";
import { openText, type TextSource } from "../text/decode.js";
import { isEncoding, isWide } from "../text/encoding.js";

export const MAX_XML_DEPTH = 200;

/** sax checks its limits after each write, so equal writes keep the outcome the same for any chunking. */
const WRITE_CHARS = 2 ** 14;

export interface XmlElement {
  /** The tag's name in lower case, without its namespace prefix. */
  name: string;
  attributes: Readonly<Record<string, string | undefined>>;
  /** The line on which the opening tag ends, from 1. */
  line: number;
  parent: XmlElement | undefined;
  /** The untrimmed text after the last child, or all the text of a leaf. It is complete once the element closes. */
  text: string;
}

export interface XmlVisitor {
  open?(element: XmlElement): void;
  close(element: XmlElement): void;
}

/** The file ends inside its root element. The visitor has seen all that came before. */
export class CutXmlError extends InputError {}

/** The name of the root element, as in `XmlElement`, or undefined where the text does not start as XML. */
export function rootOf(head: string): string | undefined {
  if (!head.trimStart().startsWith("<")) return undefined;
  const markup = head.replace(/<!--[^]*?(-->|$)/g, "");
  return /<(?:[a-z_][\w.-]*:)?([a-z_][\w.-]*)[\s/>]/i.exec(markup)?.[1].toLowerCase();
}

/**
 * Streams a document past a visitor, and gives its encoding. The five predefined entities and numeric references are
 * decoded. Any other entity is an error: none is ever expanded or fetched.
 */
export async function readXml(source: Source, visitor: XmlVisitor): Promise<{ encoding: string }> {
  const { default: sax } = await import("sax");
  const parser = sax.parser(true, { strictEntities: true } as object);
  const place = (): { file: string; line: number } => ({ file: source.name, line: parser.line + 1 });
  let current: XmlElement | undefined;
  let depth = 0;

  parser.onerror = (error) => {
    const cause = error.message.split("\n")[0].replace(/\.$/, "").toLowerCase().slice(0, 80);
    const remedy = cause.includes("entity")
      ? "Write & as &amp;, and write out any entity: they are not expanded."
      : "Export the file again.";
    throw new InputError(`is not well-formed XML: ${cause}`, { ...place(), remedy });
  };
  parser.onopentag = ({ name, attributes }) => {
    if (++depth > MAX_XML_DEPTH) {
      throw new InputError(`nests more than ${MAX_XML_DEPTH} elements`, { ...place(), remedy: "Export it again." });
    }
    current = {
      name: name.slice(name.indexOf(":") + 1).toLowerCase(),
      attributes: attributes as Record<string, string>,
      line: parser.line + 1,
      parent: current,
      text: "",
    };
    visitor.open?.(current);
  };
  parser.ontext = parser.oncdata = (text) => {
    if (current && (current.text += text).length > MAX_WHOLE_TEXT_CHARS) {
      const problem = `has an element of more than ${MAX_WHOLE_TEXT_CHARS} characters`;
      throw new InputError(problem, { ...place(), remedy: "Split it into smaller files." });
    }
  };
  parser.onclosetag = () => {
    visitor.close(current!);
    current = current!.parent;
    if (current) current.text = "";
    depth--;
  };

  const text = await openXmlText(source);
  for await (const piece of equalPieces(text.text())) parser.write(piece);
  if (current) throw new CutXmlError("is cut short", { ...place(), remedy: "Copy or export the file again." });
  return { encoding: text.encoding };
}

/**
 * Opens the text in the code page that it declares. A declared "UTF-8" is not trusted, since it often outlives a
 * conversion.
 */
async function openXmlText(source: Source): Promise<TextSource> {
  const text = await openText(source);
  const declared = /^\s*<\?xml[^>]*encoding=["']([\w.-]+)["']/.exec(text.head)?.[1];
  const isCodePage = declared && !/^(utf-?8|(us-)?ascii)$/i.test(declared) && !isWide(declared) && isEncoding(declared);
  return isCodePage ? openText(source, { encoding: declared }) : text;
}

/**
 * Cuts text into equal pieces, with every line end as LF, and without the zeros or DOS end mark that some devices add.
 */
async function* equalPieces(chunks: AsyncIterable<string>): AsyncIterable<string> {
  let held = "";
  let afterReturn = false;
  for await (const chunk of chunks) {
    if (chunk === "") continue;
    const fresh: string = afterReturn && chunk[0] === "\n" ? chunk.slice(1) : chunk;
    afterReturn = chunk.endsWith("\r");
    // eslint-disable-next-line no-control-regex
    held += fresh.replace(/\r\n?/g, "\n").replace(/[\0\x1a]/g, "");
    for (; held.length >= WRITE_CHARS; held = held.slice(WRITE_CHARS)) yield held.slice(0, WRITE_CHARS);
  }
  yield held;
}
