export interface Statement {
  /** The statement's text, without its closing semicolon. */
  sql: string;
  /** The line of the script on which it starts, from 1. */
  line: number;
  /** Whether a semicolon ends the statement. */
  closed: boolean;
}

/** One token. Quoted text that is never closed runs to the end of the script. */
const TOKEN = new RegExp(
  [
    /--.*/,
    /[eE]'(?:[^'\\]|\\[^]|'')*'?/,
    /'[^']*'?/,
    /"[^"]*"?/,
    /(?<tag>\$(?:[A-Za-z_]\w*)?\$)[^]*?(?:\k<tag>|$)/,
    /[A-Za-z_][\w$]*/,
    /\/\*|[^]/,
  ]
    .map(({ source }) => source)
    .join("|"),
  "y",
);

/** Block comments nest. Gives -1 for one that is never closed. */
function endOfComment(script: string, start: number): number {
  const mark = /\/\*|\*\//g;
  mark.lastIndex = start;
  let depth = 0;
  for (let found = mark.exec(script); found; found = mark.exec(script)) {
    depth += found[0] === "/*" ? 1 : -1;
    if (depth === 0) return mark.lastIndex;
  }
  return -1;
}

/** A script's statements, without the comments between them. A semicolon in quotes or in a comment ends nothing. */
export function splitStatements(script: string): Statement[] {
  const statements: Statement[] = [];
  let start = -1;
  let end = 0;
  let line = 1;
  let counted = 0;
  const finish = (closed: boolean): void => {
    if (start < 0) return;
    for (; counted < start; counted++) if (script[counted] === "\n") line++;
    statements.push({ sql: script.slice(start, end), line, closed });
    start = -1;
  };

  for (let at = 0, next: number; at < script.length; at = next) {
    TOKEN.lastIndex = at;
    const [token] = TOKEN.exec(script)!;
    next = token === "/*" ? endOfComment(script, at) : TOKEN.lastIndex;
    if (token === ";") {
      finish(true);
    } else if (next < 0 || !/^(\s|--|\/\*)/.test(token)) {
      if (next < 0) next = script.length;
      if (start < 0) start = at;
      end = next;
    }
  }
  finish(false);
  return statements;
}

/** The statement on its own line of the script, so that DuckDB's errors name that line. */
export function onItsLine({ sql, line }: Statement): string {
  return "\n".repeat(line - 1) + sql;
}
