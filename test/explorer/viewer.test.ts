import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, afterEach, beforeAll, describe, expect, test, vi } from "vitest";
import { packagePath } from "../../src/domain/package.js";
import { openPage, skipBrowser } from "../support/browser.js";
import { driveline } from "../support/cli.js";
import { drivelineHere } from "../support/command.js";
import { sampleReport } from "../support/common-reports.js";
import { driveShown, runInPage, sampleAtCursor, serveFolder, startExplorer } from "../support/explorer.js";
import { crossing } from "../support/nemo.js";
import { smallCampaign } from "../support/reports.js";
import { scratch } from "../support/scratch.js";

const ODD_NAME = "it's <b>&+ é.nmf";
const TWO_HANDSETS = `time,lat,lon,device,rsrp
2026-03-09T12:00:00Z,36.764,10.265,first,-90
2026-03-09T12:00:01Z,36.764,10.266,first,-91
2026-03-09T12:05:00Z,36.764,10.267,second,-100
2026-03-09T12:05:01Z,36.764,10.268,second,-101
`;

/** In `crossing`, second s is at 09:00:s UTC and longitude 10.265 + 0.0002 s, and its level is on line 6 + 3 s. */
const lineOfSecond = (second) => String(6 + 3 * second);

describe.skipIf(skipBrowser)("the drive viewer", () => {
  let explorer, page, errors, outsideRequests;
  const open = async (address) => {
    await page.evaluate((hash) => (location.hash = hash), address);
    return driveShown(page);
  };
  const line = async () => (await sampleAtCursor(page))["Line of file"];
  const view = async () => (await page.textContent("#view")).match(/\d\d:\d\d:\d\d/g);
  const centreOf = async (selector) => {
    const { x, y, width, height } = await page.locator(selector).first().boundingBox();
    return { x: x + width / 2, y: y + height / 2 };
  };
  /** The whole drive is shown with a second to spare at each end. */
  const pointAt = async (second) => {
    const { x, y, width, height } = await page.locator(".panel .u-over").first().boundingBox();
    return [x + (width * (second + 1)) / 52, y + height / 2];
  };

  beforeAll(async () => {
    const { options, flags } = smallCampaign({
      [`logs/${ODD_NAME}`]: crossing({ level: -60, fixes: false }),
      "logs/two.csv": TWO_HANDSETS,
    });
    expect((await drivelineHere(["run", ...flags])).status).toBe(0);
    explorer = await startExplorer(options.out);
    ({ page, errors, outsideRequests } = await openPage(`${explorer.url}#drive`, { timezoneId: "Asia/Tokyo" }));
    await driveShown(page);
  });
  afterEach(() => expect([errors, outsideRequests]).toEqual([[], []]));
  afterAll(() => explorer?.stop());

  test("shows a panel for each thing measured, and shades the zone", async () => {
    expect(await page.locator(".legend b").allTextContents()).toEqual([
      "Level",
      "GSM quality",
      "Nearest line",
      "Computed fields",
    ]);
    // The line is crossed at second 25, at 17.9 m a second, so seconds 23 to 27 are within 50 m.
    const isShaded = async (second) =>
      page.$eval(
        ".panel canvas",
        (canvas, x) => {
          const { data } = canvas
            .getContext("2d")
            .getImageData(x - canvas.getBoundingClientRect().left, 0, 1, canvas.height);
          return new Uint32Array(data.buffer).includes(0xffb0e3fb);
        },
        (await pointAt(second))[0],
      );
    expect(await Promise.all([22.5, 23.5, 26.5, 27.5].map(isShaded))).toEqual([false, true, true, false]);
  });

  test("the cursor shows a sample's file, line and values, and moves the marker on the map", async () => {
    await page.mouse.move(...(await pointAt(12)));
    expect(await sampleAtCursor(page)).toMatchObject({
      File: "a.nmf",
      "Line of file": lineOfSecond(12),
      Time: "2026-03-09 09:00:12.000 UTC",
      Position: "36.764000, 10.267400",
    });
    expect(await page.textContent(".legend")).toContain("RxLev -72 dBm");
    expect(Math.abs((await centreOf(".cursor")).x - (await pointAt(12))[0])).toBeLessThan(2);
    const west = await centreOf(".map-cursor");
    await page.mouse.move(...(await pointAt(25)));
    const middle = await centreOf(".map-cursor");
    expect(middle.x).toBeGreaterThan(west.x + 30);
    expect(Math.abs(middle.x - (await centreOf("#route .map")).x)).toBeLessThan(3);
  });

  test("a click on the map moves the cursor, and the address then names that moment", async () => {
    await page.click("#route .map");
    expect(await line()).toBe(lineOfSecond(25));
    expect(page.url()).toMatch(/#drive\?log=a\.nmf&time=2026-03-09T09:00:25\.000Z$/);
    await page.press("#timeline", "ArrowRight");
    expect(await line()).toBe(lineOfSecond(26));
  });

  test("zooms by dragging, by the wheel down to seconds, and back", async () => {
    await page.mouse.move(...(await pointAt(10.5)));
    await page.mouse.down();
    await page.mouse.move(...(await pointAt(20.5)), { steps: 3 });
    await page.mouse.up();
    expect(await view()).toEqual(["09:00:10", "09:00:20"]);
    await page.mouse.move(...(await pointAt(25)));
    await page.mouse.wheel(0, -3000);
    await vi.waitFor(async () => expect(await view()).toEqual(["09:00:14", "09:00:16"]));
    await page.getByRole("button", { name: "Later" }).click();
    expect(await view()).toEqual(["09:00:15", "09:00:17"]);
    await page.getByRole("button", { name: "Whole drive" }).click();
    expect(await view()).toEqual(["08:59:59", "09:00:51"]);
  });

  test("a log is chosen from the list, with its name as text, and one with no position has no map", async () => {
    await page.selectOption("#logs", { label: `${ODD_NAME} · 2026-03-09 09:00` });
    expect(await driveShown(page)).toBe("51 samples.");
    expect(await sampleAtCursor(page)).toMatchObject({ File: ODD_NAME, Position: "none" });
    expect(await page.textContent("#route")).toBe("No sample of this log has a position.");
  });

  test("a link finds the handset that was measuring at its time", async () => {
    expect(await open("#drive?log=two.csv&time=2026-03-09T12:05:01Z")).toBe("2 samples.");
    expect([await line(), await page.textContent(".legend")]).toEqual(["5", "LevelLTE RSRP -101 dBm"]);
  });

  test.each([
    ["#drive?log=gone.nmf", /no samples of "gone\.nmf"/],
    ["#drive?log=a.nmf&time=noon", /"noon" is not a time/],
    ["#drive?log=a.nmf&time=2026-03-10T09:00:00Z", /no sample near/],
  ])("%s says what is wrong", async (address, message) => {
    await open(address);
    expect(await page.textContent("#drive-problem")).toMatch(message);
  });

  test("a row of a query that has log and time links to its moment", async () => {
    await page.click("#to-sql");
    await runInPage(
      page,
      "CREATE TABLE samples AS SELECT 1; SELECT log, time FROM report.samples WHERE log = 'b.nmf' AND second(time) = 40",
    );
    await page.click(".rows a");
    await driveShown(page);
    expect(await sampleAtCursor(page)).toMatchObject({ File: "b.nmf", "Line of file": lineOfSecond(40) });
  });
});

test.skipIf(skipBrowser)(
  "in an export of the sample, a finding, a weak spot and a drop open by their links",
  async () => {
    const root = scratch();
    const truth = JSON.parse(readFileSync(packagePath("sample-logs", "truth.json"), "utf8"));
    const { out } = await sampleReport();
    expect(driveline(["explore", out, "--export", join(root, "night", "site")]).status).toBe(0);
    const server = await serveFolder(root);
    try {
      const { page, errors, outsideRequests } = await openPage(`${server.url}night/site/report.html`);
      const link = page.locator("a.viewer-link:visible").first();
      const log = new URLSearchParams((await link.getAttribute("data-at")).split("?")[1]).get("log");
      await link.click();
      await page.waitForURL(/index\.html#drive/);
      await driveShown(page);
      expect((await sampleAtCursor(page)).File).toBe(log);

      const follow = async (list, text = "") => {
        await page.getByRole("button", { name: "Go to a fault" }).click();
        await page.locator("#trouble section", { hasText: list }).locator("a", { hasText: text }).first().click();
        await driveShown(page);
        expect(await page.isVisible("#drive-problem")).toBe(false);
        return sampleAtCursor(page);
      };
      expect((await follow("Findings"))["Power line"]).toContain(`tower ${truth.sparking_tower}`);
      await follow("Weak spots", "weak level");
      expect(Number(/RxLev (\S+)/.exec(await page.textContent(".legend"))[1])).toBeLessThan(-80);

      expect(await page.locator("#trouble a", { hasText: "call drop" }).count()).toBe(truth.call_drops);
      const { File } = await follow("Dropped and failed calls", "call drop");
      const [, dropLine] = /call drop, line (\d+)/.exec(await page.textContent("#sample"));
      expect(readFileSync(packagePath("sample-logs", "logs", File), "latin1").split("\n")[dropLine - 1]).toMatch(
        /^CAD,/,
      );
      expect(await page.locator(".map-loss", { hasText: "✖" }).count()).toBeGreaterThan(0);
      expect([errors, outsideRequests]).toEqual([[], []]);
    } finally {
      server.stop();
    }
  },
);
