import { acceptCompletion, autocompletion, type Completion, type CompletionSource } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { sql, SQLDialect } from "@codemirror/lang-sql";
import { defaultHighlightStyle, syntaxHighlighting, syntaxTree } from "@codemirror/language";
import { EditorView, keymap } from "@codemirror/view";
import type { TableSpec } from "../../domain/table.js";

/** The words that queries use. The library's own dialects have hundreds more, which would bury the columns. */
const DUCKDB = SQLDialect.define({
  keywords:
    "all and anti as asc asof between by case cast create cross desc describe distinct drop else end except exclude " +
    "exists false filter from full group having ilike in inner intersect interval is join left like limit macro not " +
    "null offset on or order over partition pivot qualify replace right select semi summarize table then true union " +
    "unpivot using view when where window with",
  types: "bigint boolean date double int integer timestamp timestamptz varchar",
  doubleDollarQuotedStrings: true,
});

/** The SQL editor. It completes keywords, views, and the columns of the views that the text names. */
export class SqlBox {
  private readonly editor: EditorView;

  constructor(parent: HTMLElement, views: readonly TableSpec[], text: string) {
    const schema = Object.fromEntries(
      views.map((view) => [
        view.name,
        { self: { label: view.name, type: "type", info: view.description, boost: 1 }, children: columnsOf(view) },
      ]),
    );
    const language = sql({ dialect: DUCKDB, schema, upperCaseKeywords: true });
    this.editor = new EditorView({
      parent,
      doc: text,
      extensions: [
        language,
        language.language.data.of({ autocomplete: bareColumns(views) }),
        autocompletion({ icons: false }),
        syntaxHighlighting(defaultHighlightStyle),
        history(),
        // The page runs the query on Ctrl+Enter, so the editor must not take it for a new line.
        keymap.of([
          { key: "Mod-Enter", run: () => true },
          { key: "Ctrl-Enter", run: () => true },
          { key: "Tab", run: acceptCompletion },
          ...defaultKeymap,
          ...historyKeymap,
        ]),
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ id: "sql", "aria-label": "SQL" }),
      ],
    });
  }

  get text(): string {
    return this.editor.state.doc.toString();
  }

  set text(text: string) {
    this.editor.dispatch({ changes: { from: 0, to: this.editor.state.doc.length, insert: text } });
    this.editor.dom.scrollIntoView({ block: "nearest" });
  }

  insert(text: string): void {
    this.editor.dispatch(this.editor.state.replaceSelection(text));
    this.editor.focus();
  }
}

function columnsOf({ columns }: TableSpec): Completion[] {
  return columns.map(({ name, type, unit, description }) => ({
    label: name,
    type: "property",
    detail: unit ?? type,
    info: description,
    boost: 2,
  }));
}

/** The library completes a column only after its view and a dot. Until the text names a view, all views count. */
function bareColumns(views: readonly TableSpec[]): CompletionSource {
  return (context) => {
    const word = context.matchBefore(/[\w.]*/)!;
    const token = syntaxTree(context.state).resolveInner(context.pos, -1).name;
    const wantsView = context.matchBefore(/\b(from|join)\s+\w*/i);
    if (/^\d|\./.test(word.text) || /String|Comment/.test(token) || wantsView) return null;
    if (word.text === "" && !context.explicit) return null;

    const words = new Set(context.state.doc.toString().toLowerCase().split(/\W+/));
    const named = views.filter(({ name }) => words.has(name));
    const columns = (named.length > 0 ? named : views).flatMap(columnsOf);
    const byName = new Map(columns.toReversed().map((column) => [column.label, column]));
    return { from: word.from, options: [...byName.values()], validFor: /^\w*$/ };
  };
}
