import { SITE_FILES } from "./catalog.js";

/**
 * The content security policy is in the page, not a header, so that it holds on a static host too. DuckDB's worker, a
 * blob, inherits it.
 */
const POLICY = [
  "default-src 'none'",
  "script-src 'self' 'wasm-unsafe-eval'",
  "style-src 'self' 'unsafe-inline'",
  "img-src data:",
  "worker-src blob:",
  "connect-src 'self' blob:",
  "base-uri 'none'",
].join("; ");

/** The explorer's page. It holds nothing of the report: the script fills it in. */
export const PAGE = `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<title>Driveline explorer</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="${SITE_FILES.style}">
<script defer src="${SITE_FILES.script}"></script>
</head>
<body>
<header>
  <h1>Driveline explorer</h1>
  <nav>
    <a id="to-sql" href="#sql-console">SQL</a>
    <a id="to-drives" href="#drive">Drives</a>
    <a id="to-report" href="${SITE_FILES.reportPage}" hidden>Report</a>
  </nav>
  <span id="report"></span>
</header>
<main id="console">
  <noscript>The explorer runs SQL in this page, so it needs JavaScript.</noscript>
  <div class="bar">
    <button id="run" class="primary" title="Ctrl+Enter" disabled>Run</button>
    <button id="cancel" title="Esc" disabled>Cancel</button>
    <span id="status" role="status">Loading the report…</span>
  </div>
  <div id="editor"></div>
  <pre id="error" role="alert" hidden></pre>
  <section id="answer" aria-label="Result" hidden>
    <div class="bar">
      <div id="displays" role="group" aria-label="Show the result as"></div>
      <button id="download">Download CSV</button>
    </div>
    <div id="result"></div>
  </section>
</main>
<aside id="sidebar">
  <h2>Examples</h2>
  <ol id="examples"></ol>
  <h2>Views</h2>
  <div id="views"></div>
</aside>
<section id="viewer" aria-label="Drive viewer" hidden>
  <div class="bar">
    <label>Log<select id="logs" aria-label="Log"></select></label>
    <button popovertarget="trouble">Go to a fault…</button>
    <div id="zoom" role="group" aria-label="View" inert>
      <button value="PageUp" aria-label="Earlier" title="Earlier (Page Up)">◀</button>
      <button value="+" aria-label="Zoom in" title="Zoom in (+, the wheel, or drag over the plots)">+</button>
      <button value="-" aria-label="Zoom out" title="Zoom out (-)">−</button>
      <button value="PageDown" aria-label="Later" title="Later (Page Down)">▶</button>
      <button value="0" title="0, or a double click">Whole drive</button>
    </div>
  </div>
  <p id="drive-problem" role="alert" hidden></p>
  <div id="trouble" popover></div>
  <div id="plots">
    <div id="caption"><span id="drive-status" aria-live="polite">Loading the report…</span><span id="view"></span></div>
    <div id="timeline" tabindex="0" role="group" aria-label="The drive over time. The arrow keys move the cursor."></div>
    <div id="key"></div>
  </div>
  <div id="side">
    <div id="route"></div>
    <dl id="sample" aria-label="The sample at the cursor"></dl>
  </div>
</section>
</body>
</html>
`;
