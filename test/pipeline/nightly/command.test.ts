import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parseHTML } from "linkedom";
import { expect, test } from "vitest";
import { packagePath } from "../../../src/domain/package.js";
import { offsetsOfWallClock } from "../../../src/ingest/time/zone.js";
import { nightly } from "../../../src/pipeline/nightly/nightly.js";
import { query } from "../../../src/store/sql/open-report.js";
import { driveline } from "../../support/cli.js";
import { drivelineHere } from "../../support/command.js";
import { logOn, nightlyJob } from "../../support/nights.js";
import { scratch } from "../../support/scratch.js";

const FAIL_ON = ["--fail-on", "new-finding,missed-target"];
/** Two passes that day over the same road, with RxQual 7 at a good level if it is noisy. */
const passes = (day, isNoisy) =>
  Object.fromEntries(
    [9, 11].map((startHour) => [
      `${day}-${startHour}.nmf`,
      logOn(day, { startHour }).replace(/^(RXQ,[^,]*,,1),.*$/gm, isNoisy ? "$1,7,7" : "$1,0,0"),
    ]),
  );

test("a finding is new once, persists, is gone after clean passes, and is news again when it comes back", async () => {
  const job = nightlyJob(passes(4, false));
  const statuses = async () =>
    (await query(job.at("all"), "SELECT DISTINCT status FROM findings")).map((row) => row.status);
  expect(await nightly(job.pipeline)).toMatchObject({ alarms: [], open_findings: 0 });

  job.upload(passes(5, true));
  const { status, stdout } = await drivelineHere(["nightly", job.pipeline, ...FAIL_ON, "--log-format", "json"]);
  const { alarms, new_findings: found } = JSON.parse(stdout);
  expect([status, alarms, await statuses()]).toEqual([4, ["new-finding"], ["new"]]);
  expect(found[0]).toMatchObject({ tech: "GSM", first_seen: expect.stringMatching(/^2024-03-05T08:00/) });
  expect(await drivelineHere(["nightly", job.pipeline, ...FAIL_ON])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("No day is new or changed."),
  });

  job.upload(passes(6, true));
  expect([(await nightly(job.pipeline)).alarms, await statuses()]).toEqual([[], ["persisting"]]);
  job.upload({ ...passes(7, false), ...passes(8, false) });
  const keysOf = (findings) => findings.map(({ key }) => key);
  expect([keysOf((await nightly(job.pipeline)).gone_findings), await statuses()]).toEqual([keysOf(found), ["gone"]]);
  job.upload(passes(9, true));
  expect(keysOf((await nightly(job.pipeline)).new_findings)).toEqual(keysOf(found));
});

test("a missed target gives status 4 only where asked, on run and on nightly, and outranks a refused file", async () => {
  const targets = "targets: [{ name: level, metric: rxlev_dbm, at_least: -60, share_pct: 95 }]\n";
  const job = nightlyJob({ "a.nmf": logOn(4, { seconds: 900 }), "bad.nmf": "#FF\0\0\0" }, targets);
  const runIt = (...flags) => drivelineHere(["run", job.pipeline, "--out", join(job.dir, "once"), ...flags]);
  expect(await runIt()).toMatchObject({ status: 3, stdout: expect.stringContaining("Target level is missed: 0 %") });
  expect((await runIt("--fail-on", "missed-target")).status).toBe(4);
  expect(await runIt(...FAIL_ON)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("Only `driveline nightly`"),
  });

  const { status, stdout } = await drivelineHere(["nightly", job.pipeline, ...FAIL_ON, "--log-format", "json"]);
  expect([status, JSON.parse(stdout).missed_targets.map(({ day }) => day)]).toEqual([4, [null, "2024-03-04"]]);
  expect((await drivelineHere(["nightly", job.pipeline, "--fail-on", "new-finding"])).status).toBe(3);
});

test("the index opens with what changed, keeps users' text as text, and all its links lead to reports", async () => {
  const job = nightlyJob(passes(4, true), "report: { title: <i>Mine</i> }\n");
  const options = { pipeline: job.pipeline, out: job.at("day #{date}", "gsm") };
  await nightly(options);
  job.upload({ "<img src=x>.nmf": logOn(4), ...passes(5, true) });
  const { document } = parseHTML(readFileSync((await nightly(options)).index, "utf8"));
  const sections = [...document.querySelectorAll("section")];
  expect(sections.map(({ id }) => id)).toEqual(["changes", "trends", "evidence", "findings", "days"]);
  expect(sections[0].textContent).toMatch(
    /1 new day: 2024-03-05.*2024-03-04 was revised. Log <img src=x>.nmf was added/s,
  );
  expect([document.querySelector("h1").textContent, document.querySelector("img")]).toEqual(["<i>Mine</i>", null]);
  const links = new Set([...document.querySelectorAll("a")].map((link) => link.getAttribute("href")));
  expect(links.size).toBe(5);
  for (const link of links) {
    const [path, anchor = "answer"] = link.split("#");
    const report = parseHTML(readFileSync(job.at(decodeURIComponent(path)), "utf8")).document;
    expect(report.getElementById(anchor), link).not.toBeNull();
  }
});

test("the shipped pipeline runs as the cron line and the unit start it", () => {
  const [cron, unit] = ["nightly.cron", "driveline-nightly.service"].map((name) =>
    readFileSync(packagePath("pipelines", name), "utf8"),
  );
  const [, flags] = /driveline nightly \S+ (.*)$/m.exec(unit);
  expect(cron).toContain(
    `timeout --kill-after=1m 4h driveline nightly /srv/driveline/pipelines/nightly.yaml ${flags} `,
  );
  const args = [packagePath("pipelines", "nightly.yaml"), "--out", "{date}", "--store", "store", ...flags.split(" ")];
  const { status, stdout } = driveline(["nightly", ...args], { cwd: scratch() });
  expect([status, JSON.parse(stdout)]).toMatchObject([4, { logs: 8, alarms: ["new-finding"], verdict: "degraded" }]);
});

test("no zone's clocks skip or repeat the time of the timer and of the cron line", () => {
  const [, hour, minute] = /^OnCalendar=\S+ (\d+):(\d+)/m.exec(
    readFileSync(packagePath("pipelines", "driveline-nightly.timer"), "utf8"),
  );
  expect(readFileSync(packagePath("pipelines", "nightly.cron"), "utf8")).toContain(`\n${+minute} ${+hour} * * * `);
  // One zone for each hour at which clocks are changed.
  const zones = [
    "Pacific/Easter",
    "America/Nuuk",
    "America/Havana",
    "Europe/London",
    "Europe/Paris",
    "Europe/Athens",
    "Pacific/Chatham",
  ];
  const days = Array.from({ length: 365 }, (_, day) => Date.UTC(2026, 0, 1 + day, +hour, +minute));
  expect(zones.filter((zone) => days.some((wallMs) => offsetsOfWallClock(wallMs, zone).length !== 1))).toEqual([]);
});
