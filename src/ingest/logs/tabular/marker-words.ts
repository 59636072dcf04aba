/** A word on this many rows is a marker rather than a typing mistake. */
const ROWS_TO_BE_A_MARKER = 3;
const MAX_WORDS = 100;
const MAX_WORD_CHARS = 40;

/** Learns a logger's own words for "no value": those that keep standing where a number belongs. */
export class MarkerWords {
  /** The first few lines on which each word stands. */
  private readonly lines = new Map<string, Set<number>>();

  /** Notes a cell that holds no number, and says whether its text is a marker by now. */
  note(text: string, line: number): boolean {
    if (/\d/.test(text) || text.length > MAX_WORD_CHARS) return false;
    if (!this.lines.has(text) && this.lines.size < MAX_WORDS) this.lines.set(text, new Set());
    const lines = this.lines.get(text);
    if (lines && lines.size < ROWS_TO_BE_A_MARKER) lines.add(line);
    return lines?.size === ROWS_TO_BE_A_MARKER;
  }

  /** Lists the words found to be markers. The first rows with each were rejected, so the file must be read again. */
  learnt(): string[] {
    return [...this.lines].filter(([, lines]) => lines.size === ROWS_TO_BE_A_MARKER).map(([text]) => text);
  }
}
