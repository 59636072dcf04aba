import type { Command } from "commander";
import type { Stop } from "../pipeline/planning/drive-plan.js";
import type { PlanOptions } from "../pipeline/planning/plan.js";
import { collect, positiveInteger } from "./arguments.js";
import { printable } from "./output.js";

const KINDS: Record<Stop["kind"], string> = {
  new_place: "Unmeasured places",
  reference: "Places where the zone lacks its reference",
  finding: "Findings that need another pass",
};

export function addPlan(program: Command): void {
  program
    .command("plan")
    .description("write where to drive next, and say what that would let one detect")
    .argument("<dir>", "the report's folder")
    .requiredOption("-o, --output <file>", "the file for the driver: .gpx, .kml or .geojson")
    .option("--roads <path>", "roads in any format of lines; places are then where a road crosses a line", collect)
    .option("--crs <system>", "the coordinate system of files of roads that state none")
    .option("--places <n>", "list at most this many unmeasured places", positiveInteger)
    .action(async (dir: string, options: PlanOptions) => {
      const { plan } = await import("../pipeline/planning/plan.js");
      const { stops, text, synthetic, warnings } = await plan(dir, options);
      const counts = Object.entries(KINDS).map(
        ([kind, title]) => `${title}: ${stops.filter((stop) => stop.kind === kind).length}`,
      );
      const lines = [...(synthetic ? ["Synthetic data."] : []), ...counts, text, `Wrote ${options.output}`];
      console.log(lines.map(printable).join("\n"));
      for (const warning of warnings) console.error(`warning: ${printable(warning)}`);
    });
}
