import type { Finding } from "../../analysis/description/result.js";
import type { Design } from "../../analysis/inference/result.js";
import { counted, fixed } from "../../report/format.js";
import type { CandidatePoint, Stop } from "./drive-plan.js";

const MAX_FINDINGS = 20;
/** A finding that more passes than this could not confirm is too rare to chase. */
const MAX_MORE_PASSES = 2;

export type Task = Omit<Stop, "number" | "detectable_db">;

export function newPlaceTask(point: CandidatePoint, onRoads: boolean, design: Design): Task {
  const road = onRoads ? `on ${point.road ?? "this road"}` : "on the nearest road";
  return {
    kind: "new_place",
    name: `Cross ${point.line_id}${point.road === null ? "" : ` on ${point.road}`}`,
    ...point,
    finding_id: null,
    instruction: `Cross line ${point.line_id} ${road}, and log from ${fixed(design.reference_to_m)} m before it to as far beyond.`,
  };
}

export function referenceTask(point: CandidatePoint, design: Design): Task {
  const { lon, lat, line_id, road, distance_m } = point;
  return {
    kind: "reference",
    name: `Turn away from ${line_id}`,
    ...{ lon, lat, line_id, road, distance_m },
    finding_id: null,
    instruction:
      `The zone of line ${line_id} was driven here, but with no ground beside it to compare with. Drive it again, and in ` +
      `the same log turn off until you are ${fixed(design.reference_to_m)} m from the line, on both sides if you can.`,
  };
}

/** The fewest more affected passes with which at least two, and over half of all, would agree. */
function passesToConfirm({ affected_passes: affected, tested_passes: tested }: Finding): number {
  return Math.max(2 - affected, tested - 2 * affected + 1);
}

/** Findings that a pass or two would settle: those unconfirmed, and those whose class lacks a metric. */
export function findingTasks(findings: readonly Finding[]): Task[] {
  return findings
    .filter(({ status }) => status !== "gone")
    .filter((finding) =>
      finding.strength === "unconfirmed"
        ? passesToConfirm(finding) <= MAX_MORE_PASSES
        : finding.class === "undetermined",
    )
    .slice(0, MAX_FINDINGS)
    .map((finding) => {
      const { rank, tech, place, lon, lat, line_id, id } = finding;
      const seen = `${finding.affected_passes} of ${counted(finding.tested_passes, "pass", "passes")}`;
      const passes = counted(Math.max(1, passesToConfirm(finding)), "more pass", "more passes");
      const how =
        finding.class === "coverage"
          ? ""
          : tech === "GSM"
            ? ", in a call with C/I logged"
            : ", with level and quality logged";
      return {
        kind: "finding",
        name: `Finding ${rank} ${place}`,
        ...{ lon, lat, line_id, road: null, distance_m: 0 },
        finding_id: id,
        instruction: `Finding ${rank} (${finding.class.replace("_", " ")}) showed on ${seen}. Make ${passes} in ${tech}${how}.`,
      };
    });
}
