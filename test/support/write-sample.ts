// `npm run sample`: writes sample-logs/ and examples/area.osm from the simulator.
import { rmSync, writeFileSync } from "node:fs";
import { packagePath } from "../../src/domain/package.js";
import { sampleExtract } from "./sample-extract.js";
import { writeFiles } from "./simulator/campaign.js";
import { simulateSample } from "./simulator/sample.js";

const { files, truth } = simulateSample();
rmSync(packagePath("sample-logs", "logs"), { recursive: true, force: true });
writeFiles(packagePath("sample-logs"), files);
writeFileSync(packagePath("examples", "area.osm"), sampleExtract());
console.log(`Wrote ${truth.logs} synthetic logs with ${truth.reports} reports to sample-logs/.`);
