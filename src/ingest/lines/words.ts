import { fold } from "../table/headings.js";

const MAX_CHARS = 200;
/** Between a word and a capital that starts the next, as in `roadLink` and `UGCable`, and before a number. */
const WORD_BREAK = /(?<=\p{Ll}{2})(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll}{2})|(?<=\p{L})(?=\d)/gu;

/** Text as its words, in lower case with no accents and one space between: `UG_Câbles2` gives `ug cables 2`. */
export function wordsOf(text: string): string {
  return fold(text.slice(0, MAX_CHARS).replace(WORD_BREAK, " "))
    .replaceAll("ß", "ss")
    .replace(/[^\p{L}\p{N}]+/gu, " ")
    .trim();
}
