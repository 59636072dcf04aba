import "leaflet/dist/leaflet.css";
import "./style.css";
import { messageOf } from "../../domain/errors.js";
import { onItsLine, splitStatements } from "../../store/sql/statements.js";
import { type Catalog, SITE_FILES } from "../catalog.js";
import { byId, countText } from "./dom.js";
import { downloadCsv } from "./download.js";
import { momentOf } from "./drive/address.js";
import { Viewer } from "./drive/viewer.js";
import { Cancelled, Engine, fetchSiteFile } from "./engine.js";
import { loadPowerLines } from "./power-lines.js";
import { ResultPanel } from "./result-panel.js";
import { Result } from "./result.js";
import { fillSidebar } from "./sidebar.js";
import { SqlBox } from "./sql-box.js";

let runningTask = new AbortController();
let queue = Promise.resolve();

function showStatus(status: string, error = ""): void {
  byId("status").textContent = status;
  byId("error").textContent = error;
  byId("error").hidden = !error;
}

function setBusy(busy: boolean): void {
  byId("run").disabled = byId("download").disabled = busy;
  byId("cancel").disabled = !busy;
}

/** Cancels what is running, then runs `work`, which returns the status text to show. */
function startTask(doing: string, work: (signal: AbortSignal) => Promise<string>): void {
  runningTask.abort();
  const { signal } = (runningTask = new AbortController());
  queue = queue.then(async () => {
    setBusy(true);
    showStatus(doing);
    try {
      showStatus(await work(signal));
    } catch (error) {
      if (error instanceof Cancelled) showStatus(`Cancelled. ${error.message}`);
      else showStatus("Failed.", messageOf(error));
    }
    setBusy(false);
  });
}

const rowsText = (rows: number): string => `${countText(rows)} ${rows === 1 ? "row" : "rows"}`;

/** Runs a script's statements in order, and shows the result of the last. */
async function runScript(
  script: string,
  engine: Engine,
  panel: ResultPanel,
  { views }: Catalog,
  signal: AbortSignal,
): Promise<string> {
  const statements = splitStatements(script).map(onItsLine);
  const last = statements.pop();
  if (last === undefined) return "Type a query, or pick an example.";
  panel.show(undefined);
  const started = performance.now();
  for (const sql of statements) await engine.run(sql, signal, () => true);
  const result = new Result(
    last,
    views.flatMap(({ columns }) => columns),
  );
  await engine.run(last, signal, (batch) => result.add(batch));
  const took = `${((performance.now() - started) / 1000).toFixed(2)} s`;
  panel.show(result);
  return result.isTruncated
    ? `The first ${rowsText(result.length)}, in ${took}. There are more: the CSV file has them all.`
    : `${rowsText(result.length)} in ${took}.`;
}

async function start(): Promise<void> {
  if (location.protocol === "file:") {
    throw new Error("Browsers do not let a page opened as a file read its data. Serve this folder over HTTP.");
  }
  const catalog: Catalog = await (await fetchSiteFile(SITE_FILES.catalog)).json();
  document.title = `${catalog.report} · ${document.title}`;
  byId("report").textContent = catalog.report;
  byId("to-report").hidden = !catalog.has_report_page;
  const editor = new SqlBox(
    byId("editor"),
    catalog.views,
    catalog.examples[0]?.sql ?? "SELECT * FROM samples LIMIT 100",
  );

  const engine = await Engine.load();
  const powerLines = await loadPowerLines(engine, catalog.views);
  const panel = new ResultPanel(powerLines);
  const run = (): void => startTask("Running…", (signal) => runScript(editor.text, engine, panel, catalog, signal));
  fillSidebar(catalog, {
    run(sql) {
      editor.text = sql;
      run();
    },
    insert: (name) => editor.insert(name),
  });

  byId("run").onclick = run;
  byId("cancel").onclick = () => runningTask.abort();
  byId("download").onclick = () =>
    startTask("Writing CSV…", async (signal) => {
      const rows = await downloadCsv(panel.result!, engine, signal, (done) =>
        showStatus(`Writing CSV: ${rowsText(done)}…`),
      );
      return `Saved ${rowsText(rows)}.`;
    });
  document.onkeydown = (event) => {
    // The editor takes Esc to close its list of completions.
    if (event.key === "Escape" && !event.defaultPrevented) runningTask.abort();
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey) && byId("viewer").hidden) run();
  };
  run();

  const viewer = new Viewer(engine, catalog, powerLines);
  const followAddress = (): void => {
    const moment = momentOf(location.hash);
    if (moment) void viewer.open(moment);
  };
  addEventListener("hashchange", followAddress);
  // A link to the present address changes nothing, yet the user may have moved the view since.
  byId("trouble").onclick = ({ target }) => {
    if ((target as HTMLAnchorElement).href === location.href) followAddress();
  };
  followAddress();
}

/** The address says which of the two pages shows. */
function showPage(isViewer = momentOf(location.hash) !== undefined): void {
  byId("viewer").hidden = !isViewer;
  byId("console").hidden = byId("sidebar").hidden = isViewer;
  byId("to-drives").ariaCurrent = isViewer ? "page" : null;
  byId("to-sql").ariaCurrent = isViewer ? null : "page";
}

addEventListener("hashchange", () => showPage());
showPage();
start().catch((error) => {
  showPage(false);
  showStatus("The explorer could not start.", messageOf(error));
});
