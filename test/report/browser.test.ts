import { createServer } from "node:http";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, it, onTestFinished } from "vitest";
import { renderPage } from "../../src/report/page/page.js";
import { reportSettings } from "../../src/report/settings.js";
import { openPage, skipBrowser } from "../support/browser.js";
import { scratch } from "../support/scratch.js";
import { exampleInput, HOSTILE, HOSTILE_IN_MARKUP } from "./example.js";

const PHONE = { viewport: { width: 375, height: 667 } };
const [WEAKEST_STEP, THIRD_STEP, GOOD_CLASS] = ["165,0,38", "253,199,119", "69,117,180"];
const [STRONGEST_E, MAIN_ROAD] = ["221,52,151", "196,189,173"];

/** Opens the page from a file. The test fails if the page logs an error or asks for anything else. */
async function open(input, options, edit = (html) => html) {
  const folder = scratch({ "report.html": edit(renderPage(input).get("report.html")) });
  const { page, errors, outsideRequests } = await openPage(pathToFileURL(join(folder, "report.html")).href, options);
  onTestFinished(() => expect([...errors, ...outsideRequests]).toEqual([]));
  return page;
}

/** The opaque colours on the map's canvas, as `r,g,b`. */
function colours(page) {
  return page.locator("canvas.scene").evaluate((canvas) => {
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    const seen = new Set();
    for (let at = 0; at < data.length; at += 4) {
      if (data[at + 3] === 255) seen.add(`${data[at]},${data[at + 1]},${data[at + 2]}`);
    }
    return [...seen];
  });
}

const scaleBar = (page) => page.locator(".leaflet-control-scale-line").evaluate((bar) => bar.outerHTML);

describe.skipIf(skipBrowser)("report.html in Chromium", () => {
  it("draws the route by the chosen metric, and a field layer with its legend", async () => {
    const page = await open(exampleInput());
    expect(await colours(page)).toEqual(expect.arrayContaining([WEAKEST_STEP, THIRD_STEP]));
    expect(await page.textContent("#map-legend")).toContain("below -95-95 to -85-85 to -75-75 to -65-65 to -55-55 and");

    await page.selectOption("[name=route]", { label: "RxLev by class" });
    expect(await colours(page)).toContain(GOOD_CLASS);
    expect(await page.textContent("#map-legend")).toContain("no coverage (below -95)");

    await page.selectOption("[name=route]", "");
    await page.selectOption("[name=field]", "e_v_per_m");
    const drawn = await colours(page);
    expect([drawn.includes(GOOD_CLASS), drawn.includes(STRONGEST_E)]).toEqual([false, true]);
    expect(await page.textContent("#map-legend")).toContain("E field (V/m)");
  });

  it("draws the route as an unbroken line, over the roads", async () => {
    const roads = [{ name: HOSTILE, kind: "primary", lon: [10.24, 10.27], lat: [36.746, 36.746] }];
    const page = await open({ ...exampleInput(), roads });
    expect(await colours(page)).toContain(MAIN_ROAD);
    // The route runs north through the middle of the map. Its points lie some 20 pixels apart.
    const gaps = await page.locator("canvas.scene").evaluate((canvas) => {
      const { data } = canvas
        .getContext("2d")
        .getImageData(canvas.width / 2, 0.2 * canvas.height, 1, 0.6 * canvas.height);
      return data.filter((alpha, at) => at % 4 === 3 && alpha < 255).length;
    });
    expect(gaps).toBe(0);
  });

  it("shows a weak spot and a dropped call on the map from their tables", async () => {
    const page = await open(exampleInput(HOSTILE));
    await page.click("#weak-spots a[data-place]");
    expect(await page.innerText(".leaflet-popup-content")).toBe("Weak spot 1: 440\u00a0m of weak level");
    await page.click("#calls summary");
    await page.click("#calls a[data-place]");
    await page.locator(".leaflet-popup-close-button").last().click();
    await page.click("#map-view");
    expect(await page.locator(".leaflet-popup-content").last().textContent()).toContain(`08:15:00 UTCCell ${HOSTILE}`);
    expect(await page.textContent("#map-legend")).toContain("dropped call");
  });

  it("shows links to the drive viewer only where the page names one", async () => {
    const plain = await open(exampleInput("a&b #1.nmf"));
    expect(await plain.locator(".viewer-link:visible, .viewer-column:visible").count()).toBe(0);
    const meta = `<meta name="driveline-viewer" content="explorer.html">`;
    const served = await open(exampleInput("a&b #1.nmf"), {}, (html) => html.replace("<head>", `<head>${meta}`));
    expect(await served.getAttribute("#weak-spots .viewer-link:visible", "href")).toBe(
      "explorer.html#drive?log=a%26b%20%231.nmf&time=2026-03-01T08:15:00.000Z",
    );
  });

  it("opens on the most driven area where short drives lie far apart", async () => {
    const input = exampleInput();
    input.description.map.cells.lat[0] = 45;
    const page = await open(input);
    expect(await scaleBar(page)).toMatch(/>\d+ m</);
    await page.getByRole("button", { name: "Whole route" }).click();
    expect(await scaleBar(page)).toMatch(/>\d00 km</);
  });

  it("unfolds a section when a link leads to it", async () => {
    const page = await open(exampleInput());
    expect(await page.isVisible("#quality table >> nth=0")).toBe(false);
    await page.click("nav >> text=Data quality");
    expect(await page.isVisible("#quality table >> nth=0")).toBe(true);
  });

  it("pans and zooms, and goes back to the whole route", async () => {
    const page = await open(exampleInput());
    await page.locator("#map-view").scrollIntoViewIfNeeded();
    const [scale, view] = [await scaleBar(page), await page.locator("#map-view").boundingBox()];
    const markerX = async () => (await page.locator(".finding-marker").boundingBox()).x;
    const before = await markerX();
    await page.mouse.move(view.x + 100, view.y + 200);
    await page.mouse.down();
    await page.mouse.move(view.x + 180, view.y + 200, { steps: 4 });
    await page.mouse.up();
    await expect.poll(markerX).toBeGreaterThan(before + 70);
    await page.click(".leaflet-control-zoom-in");
    expect(await scaleBar(page)).not.toBe(scale);
    await page.getByRole("button", { name: "Whole route" }).click();
    expect(await scaleBar(page)).toBe(scale);
  });

  it.each([".finding-marker", "#answer a"])("shows a finding's place and passes on a click on %s", async (target) => {
    const page = await open(exampleInput());
    await page.click(target);
    const [view, marker] = await Promise.all(["#map-view", ".chosen"].map((part) => page.locator(part).boundingBox()));
    expect(Math.abs(marker.x + marker.width / 2 - (view.x + view.width / 2))).toBeLessThan(2);
    expect(Math.abs(marker.y + marker.height / 2 - (view.y + view.height / 2))).toBeLessThan(2);
    await page.click("#map-finding details details > summary");
    expect(await page.innerText("#map-finding tbody")).toMatch(/2026-03-01 08:15\s+L1:77\s+7 of 9\s+-85\.0/);
  });

  it("keeps hostile text as text in the page, the legend and a popup", async () => {
    const page = await open(exampleInput(HOSTILE));
    expect(await page.textContent("h1")).toBe(HOSTILE_IN_MARKUP);
    await page.selectOption("[name=route]", { label: "RxLev by class" });
    expect(await page.textContent("#map-legend")).toContain(HOSTILE);
    expect(await page.textContent(".leaflet-control-attribution")).toContain(HOSTILE_IN_MARKUP);
    await page.click("#map-view");
    expect(await page.textContent(".leaflet-popup-content")).toContain("RxLev -85\u00a0dBm");

    // The finding lies 22 m north of a tower, which is 23 pixels at this zoom.
    await page.click("#answer a");
    await page.uncheck("[name=findings]");
    const { width, height } = await page.locator("#map-view").boundingBox();
    await page.click("#map-view", { position: { x: width / 2 - 1, y: height / 2 + 22 } });
    expect(await page.textContent(".leaflet-popup-content")).toContain(`Tower ${HOSTILE}/2`);
    expect([await page.locator("img").count(), await page.locator("script").count()]).toEqual([0, 2]);
  });

  it("gives the whole answer on a phone's first screen, and never scrolls sideways", async () => {
    const input = exampleInput();
    input.settings = reportSettings.parse({ synthetic: true });
    input.provenance.inputs[0].name = "long".repeat(60);
    const page = await open(input, PHONE);
    const answer = await page.locator("#answer").boundingBox();
    expect(answer.y + answer.height).toBeLessThan(667);
    await page.locator("details").evaluateAll((all) => all.forEach((details) => (details.open = true)));
    expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(375);
  });

  it("prints to A4 with the map drawn and the hashes unfolded, then goes back", async () => {
    const page = await open(exampleInput());
    const scale = await scaleBar(page);
    const pdf = await page.pdf({ preferCSSPageSize: true });
    expect(pdf.toString("latin1")).toMatch(/\/MediaBox \[0 0 59[45]\.\d+ 84[12]\.\d+\]/);
    expect([await scaleBar(page), await page.isVisible(".hash")]).toEqual([scale, false]);

    await page.evaluate("dispatchEvent(new Event('beforeprint'))");
    expect(await page.isVisible(".hash")).toBe(true);
    expect(await colours(page)).toContain(THIRD_STEP);
  });

  it("still reads with scripts off", async () => {
    const page = await open(exampleInput(), { javaScriptEnabled: false });
    expect(await page.innerText("#map")).toContain("The map needs scripts");
    await page.click("#effects h2");
    expect(await page.isVisible("#effects svg >> nth=0")).toBe(true);
  });

  it("loads tiles from the server that the settings name", async () => {
    const asked = [];
    const server = createServer((request, response) => {
      asked.push(request.url);
      response.setHeader("content-type", "image/svg+xml").end(`<svg xmlns="http://www.w3.org/2000/svg"/>`);
    });
    await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
    onTestFinished(() => void server.close());
    const origin = `http://127.0.0.1:${server.address().port}`;
    const settings = reportSettings.parse({ tiles: { url: `${origin}/{z}/{x}/{y}.png`, attribution: "<b>Ours</b>" } });
    const page = await open({ ...exampleInput(), settings }, { allowedOrigins: [origin] });
    await page.waitForSelector(".leaflet-tile-loaded");
    expect(asked[0]).toMatch(/^\/1\d\/\d+\/\d+\.png$/);
    expect(await page.textContent(".leaflet-control-attribution")).toContain("<b>Ours</b>");
  });
});
