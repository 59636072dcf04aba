/** The benchmark's inputs, all synthetic. Each is written once into the work folder, and kept for the next time. */
import { execFileSync } from "node:child_process";
import { appendFileSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { seededRandom } from "../../../src/domain/random.js";
import { sharedPath } from "../../support/shared.js";

function once(folder, write) {
  if (existsSync(join(folder, "done"))) return folder;
  console.error(`Writing ${folder}`);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  write();
  writeFileSync(join(folder, "done"), "");
  return folder;
}

/** Has `logs/` and `lines.geojson`. 64 logs are the night, as Nemo logs or as tables. */
export function campaign(work, logs, { tables = false } = {}) {
  const folder = join(work, `campaign-${logs}${tables ? "-csv" : ""}`);
  const options = ["--logs", String(logs), ...(tables ? ["--format", "csv"] : [])];
  return once(folder, () =>
    execFileSync(process.execPath, [sharedPath("bench", "make-campaign.mjs"), folder, ...options]),
  );
}

export const logsIn = (folder) =>
  readdirSync(join(folder, "logs"))
    .sort()
    .map((name) => join(folder, "logs", name));

/** A log of 1 GB: the night's drives end to end, each on a day of its own. */
export function hugeLog(work) {
  const folder = join(work, "huge");
  const file = join(folder, "huge.nmf");
  once(folder, () => {
    const logs = logsIn(campaign(work, 64));
    for (let day = 0, bytes = 0; bytes < 1e9; day++) {
      const date = new Date(Date.UTC(2026, 0, 1 + day)).toISOString().slice(0, 10).split("-").reverse().join(".");
      const text = readFileSync(logs[day % logs.length], "latin1").replaceAll('"9.3.2026"', `"${date}"`);
      appendFileSync(file, text, "latin1");
      bytes += text.length;
    }
  });
  return file;
}

/** 2,000 lines of 100 spans, 100 km and more to the south of the drives. */
export function farLines(work) {
  const folder = join(work, "far-lines");
  const file = join(folder, "far.geojson");
  once(folder, () => {
    const random = seededRandom(1);
    const features = Array.from({ length: 2000 }, (_, index) => {
      let [lon, lat, heading] = [
        8.5 + 2 * random.uniform(),
        32 + 3.3 * random.uniform(),
        2 * Math.PI * random.uniform(),
      ];
      const coordinates = Array.from({ length: 101 }, () => {
        heading += 0.04 * random.normal();
        return [(lon += 0.0038 * Math.cos(heading)), (lat += 0.0032 * Math.sin(heading))].map(
          (degrees) => +degrees.toFixed(7),
        );
      });
      return {
        type: "Feature",
        properties: { name: `far ${index}`, power: "line", voltage: "150000" },
        geometry: { type: "LineString", coordinates },
      };
    });
    writeFileSync(file, JSON.stringify({ type: "FeatureCollection", features }));
  });
  return file;
}
