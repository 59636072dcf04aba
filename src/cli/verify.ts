import { type Command, Option } from "commander";
import { fullVersion, versionWithBuild } from "../domain/package.js";
import type { Builds, Verification, VerifyOptions } from "../pipeline/audit/verify.js";
import { collect, positiveInteger } from "./arguments.js";
import { EXIT } from "./exit.js";
import { printable } from "./output.js";
import { createProgress } from "./progress.js";

/** The list is cut short, because one changed sample moves hundreds of figures. */
const MAX_FIGURES_SHOWN = 100;

export function addVerify(program: Command): void {
  program
    .command("verify")
    .description("rebuild a report from its raw inputs, and name all that differs")
    .argument("<dir>", "the report's folder, or a bundle")
    .option("--inputs <folder>", "look here, by hash, for inputs that have moved", collect)
    .option("--keep <dir>", "leave the rebuilt report in this new folder")
    .option("--jobs <n>", "how many logs are worked on at once", positiveInteger)
    .addOption(new Option("--format <format>", "json lists every difference").choices(["text", "json"]).default("text"))
    .action(async (target: string, { format, ...options }: VerifyOptions & { format: string }) => {
      const progress = createProgress("text");
      const { verify } = await import("../pipeline/audit/verify.js");
      // The rebuild's warnings are the report's own, and would bury the answer.
      const onEvent: VerifyOptions["onEvent"] = (event) => event.event === "log" && progress.onEvent(event);
      const onStart = (builds: Builds): void => {
        if (builds.compared === "bytes") return;
        if (format === "json") console.error(`note: ${otherBuildText(builds)}`);
        else console.log(otherBuildText(builds));
      };
      const result = await verify(target, { ...options, onStart, onEvent }).finally(progress.end);
      for (const note of notesOn(result)) console.error(printable(`note: ${note}`));
      if (format === "json") console.log(printable(JSON.stringify(result.differences)));
      else console.log((result.ok ? passLines(result) : failureLines(result)).map(printable).join("\n"));
      if (!result.ok) process.exitCode = EXIT.failed;
    });
}

function otherBuildText(builds: Builds): string {
  const madeBy = versionWithBuild(builds.made_by_version, builds.made_by_build);
  return printable(
    `Another build made this report: Driveline ${madeBy}. This is ${fullVersion()}, so it compares figures, not bytes.`,
  );
}

function notesOn({ absent_view_files: absent, refused_gone: refusedGone, compared }: Verification): string[] {
  const notes = refusedGone.map((name) => `The report refused ${name}, which has since been removed or changed.`);
  const unchecked = compared === "figures" ? " The rows of their views were not compared." : "";
  if (absent > 0)
    notes.push(`Files missing from the report's store: ${absent}.${unchecked} For SQL, rebuild it with --keep.`);
  return notes;
}

function passLines({ inputs, outputs, compared }: Verification): string[] {
  if (compared === "bytes")
    return [`Verified: rebuilt from ${inputs} inputs, all ${outputs} files and every view have the same bytes.`];
  return [
    "The wording, the page, the workbook, the KMZ and views.sql are checked against the manifest's hashes only.",
    `Verified: figures reproduced from ${inputs} inputs, and all ${outputs} files have their recorded hashes.`,
  ];
}

function failureLines({ differences, rebuilt }: Verification): string[] {
  // Figures that no correction explains come first, so that the explained ones cannot crowd them out.
  const figures = differences
    .filter(({ kind }) => kind === "figure")
    .sort((a, b) => Number(Boolean(a.correction)) - Number(Boolean(b.correction)));
  const shown = [...differences.filter(({ kind }) => kind !== "figure"), ...figures.slice(0, MAX_FIGURES_SHOWN)];
  const corrections = [...new Set(differences.flatMap(({ correction }) => correction ?? []))];
  const markOf = (correction?: string): string => (correction ? ` [${corrections.indexOf(correction) + 1}]` : "");
  const lines = shown.map(({ kind, name, problem, correction }) => `${kind} ${name} ${problem}${markOf(correction)}`);
  if (figures.length > MAX_FIGURES_SHOWN)
    lines.push(`and ${figures.length - MAX_FIGURES_SHOWN} more figures, which --format json lists`);
  lines.push(...corrections.map((correction, index) => `[${index + 1}] ${correction}`));
  if (!rebuilt) lines.push("The report could not be rebuilt from these inputs.");
  const explained = differences.filter(({ correction }) => correction).length;
  const share = explained > 0 ? ` Explained by a correction: ${explained}.` : "";
  return [...lines, `Not verified. Differences: ${differences.length}.${share}`];
}
