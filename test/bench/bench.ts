/**
 * npm run bench [-- CASE… --rounds N --work FOLDER]
 * Times the built command, start-up included, with its inputs in the page cache. It needs about 10 GB in the work folder.
 */
import { mkdirSync, readdirSync, rmSync, statSync } from "node:fs";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { CLI } from "../support/cli.js";
import { hasShared, sharedPath } from "../support/shared.js";
import { hotPaths } from "./speed/hot-paths.js";
import { median, timeCommand, timeDriveline } from "./speed/measure.js";
import { osmExtractRuns } from "./speed/osm-extract.js";
import { campaign, farLines, hugeLog, logsIn } from "./speed/workloads.js";
import { yearOfNights } from "./speed/year.js";

const options = {
  rounds: { type: "string", default: "5" },
  work: { type: "string", default: join(tmpdir(), "driveline-bench") },
} as const;
const {
  values: { rounds, work },
  positionals,
} = parseArgs({ allowPositionals: true, options });
if (!hasShared) {
  console.error(
    "The benchmark needs the folder `shared`, with its campaign generator and baseline, beside the project.",
  );
  process.exit(2);
}
mkdirSync(work, { recursive: true });
const out = join(work, "report");
const night = campaign(work, 64);
const nightLines = join(night, "lines.geojson");

function runOn(logs, lines = [nightLines], { cold = true } = {}) {
  if (cold) rmSync(out, { recursive: true, force: true });
  const { stdout, ...measured } = timeDriveline([
    "run",
    "--logs",
    ...logs,
    "--lines",
    ...lines,
    "--out",
    out,
    "--log-format",
    "json",
  ]);
  return { ...measured, summary: JSON.parse(stdout) };
}
const coldNight = () => runOn([join(night, "logs")]);

/** Takes the measures in turn, round after round, so that a slow minute weighs on all alike. */
function inTurn(measures, count = Number(rounds)) {
  const results = Array.from({ length: count }, () => measures.map((measure) => measure()));
  return measures.map((_, index) => {
    const all = results.map((round) => round[index]);
    return {
      ...all[0],
      seconds: median(all.map(({ seconds }) => seconds)),
      megabytes: Math.max(...all.map(({ megabytes }) => megabytes)),
    };
  });
}

const shown = ({ seconds, megabytes }) => `${seconds.toFixed(2)} s${megabytes ? `, ${megabytes} MB` : ""}`;
const say = (label, text) => console.log(`${label.padEnd(26)}${text}`);

function sayShares({ summary }) {
  const { total, ...stages } = summary.timings_s;
  const sum = Object.values(stages).reduce((a, b) => a + b);
  say(
    "  shares of stage time",
    Object.entries(stages)
      .map(([stage, seconds]) => `${stage} ${Math.round((100 * seconds) / sum)} %`)
      .join(", "),
  );
}

/** Of the report that the last run left. */
function sayStoreSize({ summary: { samples } }) {
  const bytesIn = (folder) =>
    readdirSync(join(out, "store", folder), { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .reduce((sum, entry) => sum + statSync(join(entry.parentPath, entry.name)).size, 0);
  const each = (folder) => (bytesIn(folder) / samples).toFixed(1);
  const parts = ["samples", "fixes", "cache"].map((folder) => `${folder} ${each(folder)}`).join(", ");
  say("  stored for each sample", `${each("")} bytes (must: 60): ${parts}`);
}

function againstPeer(label, peerName, peer, ours, must) {
  const [theirs, run] = inTurn([peer, ours]);
  say(peerName, shown(theirs));
  say(label, `${shown(run)}; ${(theirs.seconds / run.seconds).toFixed(2)} times as fast (must: ${must})`);
  sayShares(run);
  sayStoreSize(run);
}

const CASES = {
  cold() {
    const pandas = () => timeCommand("/usr/bin/python3", [sharedPath("bench", "baseline.py"), night]);
    againstPeer("Nemo night", "pandas", pandas, coldNight, 2.5);
  },
  tables() {
    const tables = campaign(work, 64, { tables: true });
    const duckdb = () => timeCommand(process.execPath, [sharedPath("bench", "baseline-duckdb.mjs"), tables]);
    const ours = () => runOn([join(tables, "logs")], [join(tables, "lines.geojson")]);
    againstPeer("Table night", "DuckDB", duckdb, ours, 0.8);
  },
  added() {
    const extra = logsIn(campaign(work, 65)).at(-1);
    const [cold, added] = inTurn([coldNight, () => runOn([join(night, "logs"), extra], [nightLines], { cold: false })]);
    say(
      "One log added",
      `${shown(added)}; ${Math.round((100 * added.seconds) / cold.seconds)} % of ${shown(cold)} (must: 35 %)`,
    );
    sayShares(added);
  },
  tenfold() {
    const big = campaign(work, 640);
    const [cold, tenfold] = inTurn([coldNight, () => runOn([join(big, "logs")])], Math.min(3, Number(rounds)));
    say(
      "Ten times the logs",
      `${shown(tenfold)}; ${(tenfold.seconds / cold.seconds).toFixed(1)} times ${shown(cold)} (must: 11 times, 1500 MB)`,
    );
    sayShares(tenfold);
    say("  again, nothing new", shown(runOn([join(big, "logs")], [nightLines], { cold: false })));
  },
  async year() {
    for (const [label, text] of await yearOfNights(work, { rounds: Number(rounds) })) say(label, text);
  },
  osm() {
    for (const [label, text] of osmExtractRuns(work)) say(label, text);
  },
  huge() {
    const log = hugeLog(work);
    say("One log of 1 GB", `${shown(runOn([log]))} (must: 1000 MB)`);
  },
  spans() {
    const far = farLines(work);
    const [cold, wide] = inTurn([coldNight, () => runOn([join(night, "logs")], [nightLines, far])]);
    say("200,000 more spans", `${shown(wide)}; ${(wide.seconds - cold.seconds).toFixed(2)} s more (must: 1.5 s)`);
  },
  start() {
    coldNight();
    const sql = "SELECT band, count(*), avg(rxlev_dbm), median(rxlev_dbm), avg(rxqual) FROM samples GROUP BY band";
    const [query, help] = inTurn(
      [["query", out, sql], ["--help"]].map((args) => () => timeCommand(process.execPath, [CLI, ...args])),
    );
    say("query of a band table", `${shown(query)} (must: 0.7 s)`);
    say("--help", `${shown(help)} (must: 0.15 s)`);
  },
  async libraries() {
    const cpu = await hotPaths(logsIn(night), work);
    say(
      "Reading, CPU time",
      `ours ${cpu.scanner.toFixed(2)} s; Papa Parse, only splitting the fields, ${cpu.papaparse.toFixed(2)} s`,
    );
    say("Parquet, CPU time", `ours ${cpu.writer.toFixed(2)} s; DuckDB's appender and COPY ${cpu.duckdb.toFixed(2)} s`);
  },
};

const unknown = positionals.find((name) => !Object.hasOwn(CASES, name));
if (unknown) throw new Error(`There is no case ${unknown}. The cases are ${Object.keys(CASES).join(", ")}.`);
console.log(
  `${availableParallelism()} cores of ${cpus()[0].model}; Node ${process.version}; medians of ${rounds} rounds, peak memory\n`,
);
for (const name of positionals.length > 0 ? positionals : Object.keys(CASES)) await CASES[name]();
rmSync(out, { recursive: true, force: true });
