/** The longest line of text, or row of a table with its quoted line breaks. */
export const MAX_LINE_CHARS = 2 ** 20;

/** A quoted value spans at most this many lines. Past that, its opening quote is taken as a stray. */
export const MAX_QUOTED_LINES = 100;

/** The longest file that may be read as one string. */
export const MAX_WHOLE_TEXT_CHARS = 2 ** 28;

/** A table may have as many columns as a spreadsheet. */
export const MAX_COLUMNS = 16_384;

/** A table's header lies within this many rows of its start, empty ones aside. */
export const MAX_TITLE_ROWS = 200;

/** The most handsets that one log may hold. */
export const MAX_DEVICES = 10_000;

/** The most handsets in one log that may have columns of their own. */
export const MAX_COLUMN_GROUPS = 64;
