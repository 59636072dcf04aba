import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { parseHTML } from "linkedom";
import { describe, expect, it } from "vitest";
import { openPage, skipBrowser } from "../support/browser.js";
import { drivelineHere } from "../support/command.js";
import { corkReport, sampleReport } from "../support/common-reports.js";
import { scratch } from "../support/scratch.js";
import { hasShared } from "../support/shared.js";

const SLIPS = /\b(NaN|undefined|null|Infinity)\b|\[object/;

async function reportOf(args) {
  const out = join(scratch(), "out");
  const { status, stderr } = await drivelineHere(["run", ...args, "--out", out]);
  expect(status, stderr).toBe(0);
  return join(out, "report.html");
}

/** An LTE drive north along 10.256° E, through 36.75° N. */
function drive(placed) {
  const rows = Array.from({ length: 120 }, (_, step) => {
    const place = placed ? `10.256,${(36.744 + step / 10_000).toFixed(4)}` : ",";
    return `${new Date(Date.UTC(2026, 2, 1, 8, 0, step)).toISOString()},${place},LTE,${-90 - (step % 7)}`;
  });
  return ["Time,Longitude,Latitude,Technology,RSRP", ...rows].join("\n");
}

function linesAt(...lats) {
  const features = lats.map((lat) => {
    return {
      type: "Feature",
      properties: {},
      geometry: {
        type: "LineString",
        coordinates: [
          [10.254, lat],
          [10.258, lat],
        ],
      },
    };
  });
  return JSON.stringify({ type: "FeatureCollection", features });
}

describe("the report of a run that lacks something", () => {
  it.each([
    ["a line near the route", drive(true), linesAt(37), [], /Effects: left out, because no sample lies within 1,000 m/],
    ["positions", drive(false), linesAt(36.75), [], /Map: left out, because no sample has a position/],
    [
      "samples",
      drive(true),
      linesAt(36.75),
      ["--from", "2026-04-01"],
      /Coverage: left out, because the logs gave no samples/,
    ],
    ["calls", drive(true), linesAt(37), [], /Calls and handovers: left out, because no log records a call/],
  ])("says so, with no %s", async (_, log, lines, more, reason) => {
    const folder = scratch({ "drive.csv": log, "lines.geojson": lines });
    const path = await reportOf([
      "--logs",
      join(folder, "drive.csv"),
      "--lines",
      join(folder, "lines.geojson"),
      ...more,
    ]);
    const { document } = parseHTML(readFileSync(path, "utf8"));
    for (const part of document.querySelectorAll("script, #audit")) part.remove();
    const main = document.querySelector("main");
    expect(document.querySelector("#answer h2").textContent).toBe("Too little data to tell.");
    expect(main.textContent).toMatch(reason);
    expect(main.innerHTML).not.toMatch(SLIPS);
  });

  it("leads with coverage, on the page and in the command's summary, with no lines", async () => {
    const folder = scratch({ "drive.csv": drive(true) });
    const { stdout } = await drivelineHere(["run", "--logs", join(folder, "drive.csv"), "--out", join(folder, "out")]);
    expect(stdout).toMatch(/^LTE RSRP is at least -110 dBm on 100 % of 1\.3 km\./);
    const { document } = parseHTML(readFileSync(join(folder, "out", "report.html"), "utf8"));
    for (const part of document.querySelectorAll("script, #audit")) part.remove();
    expect(document.querySelector("#answer h2").textContent).toMatch(/^LTE RSRP is at least\s-110\sdBm on 100\s%/);
    expect(document.querySelector("main").textContent).toMatch(/Effects: left out, because no overhead line was given/);
    expect(document.querySelector("main").innerHTML).not.toMatch(SLIPS);
  });
});

describe.skipIf(skipBrowser)("a whole campaign's report in Chromium", () => {
  async function openOnPhone({ out }) {
    const opened = await openPage(pathToFileURL(join(out, "report.html")).href, {
      viewport: { width: 375, height: 667 },
    });
    const answer = await opened.page.locator("#answer").boundingBox();
    expect(answer.y + answer.height).toBeLessThan(667);
    expect(await opened.page.evaluate("document.documentElement.scrollWidth")).toBe(375);
    return opened;
  }

  /** Leaves every section unfolded. */
  async function expectShortPageAndOneSheet(page) {
    await page.setViewportSize({ width: 1280, height: 1080 });
    expect(await page.evaluate("document.documentElement.scrollHeight")).toBeLessThanOrEqual(6000);

    // A4 within the page's margins is 180 by 267 mm.
    await page.setViewportSize({ width: 680, height: 1009 });
    await page.emulateMedia({ media: "print" });
    await page.evaluate("dispatchEvent(new Event('beforeprint'))");
    expect((await page.locator("#sheet").boundingBox()).height).toBeLessThan(1009);
    expect(await page.innerText("main")).not.toMatch(SLIPS);
  }

  it("has every section for the sample, and leads to its first finding", async () => {
    const { page, errors, outsideRequests } = await openOnPhone(await sampleReport());
    expect(await page.innerText("header")).toContain("Synthetic data.");
    expect(await page.locator("nav a").count()).toBe(13);
    await expectShortPageAndOneSheet(page);
    // The page of that name has "Synthetic data" in its margin.
    expect(await page.evaluate("getComputedStyle(document.body).page")).toBe("synthetic");
    await page.emulateMedia({ media: "screen" });
    await page.click("#answer a");
    expect(await page.locator("#map-finding tbody tr").count()).toBeGreaterThan(1);
    expect([...errors, ...outsideRequests]).toEqual([]);
  });

  it.skipIf(!hasShared)("counts Cork's samples, and warns of its held positions", async () => {
    const { page, errors, outsideRequests } = await openOnPhone(await corkReport());
    await expectShortPageAndOneSheet(page);
    expect(await page.innerText("#quality")).toMatch(/Within 50 m of a line\s+2,060[^]*Samples read\s+103,545/);
    expect(await page.innerText(".cautions")).toContain("position error");
    expect([...errors, ...outsideRequests]).toEqual([]);
  });
});
