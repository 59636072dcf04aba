import { resolve } from "node:path";
import type { RefusedFile } from "../../domain/provenance.js";
import { discover } from "../../ingest/files/discover.js";
import type { InputFile } from "../../ingest/source.js";
import { resolveStored } from "../../store/files.js";
import type { Manifest, ManifestInput } from "../../store/manifest.js";
import { digestAll } from "../inputs/digests.js";
import type { Input, Inputs, LostInput } from "../inputs/input.js";
import { ownName } from "../inputs/names.js";
import type { RunServices } from "../services.js";
import type { Difference } from "./difference.js";

type Content = Pick<Input, "file" | "stamp" | "sha256" | "size_bytes">;

export interface InputSearch {
  /** Where to look for inputs that have moved. */
  folders: string[];
  /** The files that the report says it refused. */
  refused: RefusedFile[];
  /** Another build may be able to read what the report's own refused, and would then give other figures. */
  retryRefused: boolean;
}

export interface RecordedInputs {
  inputs: Inputs;
  differences: Difference[];
  /** Refused files that have since been removed or mended. They gave no figure, so the rebuild refuses them unread. */
  refusedGone: string[];
}

/**
 * Finds a report's inputs at their recorded paths, or by their hash in `folders`. One that has changed is taken as it
 * now is, so that the rebuild shows what the change does.
 */
export async function findRecordedInputs(
  dir: string,
  manifest: Manifest,
  { folders, refused, retryRefused }: InputSearch,
  services: RunServices,
): Promise<RecordedInputs> {
  // Whatever the report lists was used or refused, never passed over, so each counts as named.
  const fileOf = ({ path, entry, name }: ManifestInput): InputFile => ({
    path: resolveStored(dir, path),
    entry,
    name: ownName(name),
    named: true,
  });
  const recorded = manifest.inputs.filter((input) => input.refusal === undefined);
  const inPlace = await contentsOf(recorded.map(fileOf), services);
  const candidates = folders.length > 0 ? (await discover(folders.map((folder) => resolve(folder)))).files : [];
  const elsewhere = (await contentsOf(candidates, services)).filter((content) => content !== undefined);
  const byHash = new Map(elsewhere.map((content) => [content.sha256, content]));
  const byName = new Map(elsewhere.map((content) => [content.file.name, content]));

  const found: Input[] = [];
  const lost: LostInput[] = manifest.inputs.flatMap((input) =>
    input.refusal === undefined ? [] : [refusedAgain(input, fileOf(input), input.refusal)],
  );
  const differences: Difference[] = [];
  const refusedGone: string[] = [];
  recorded.forEach((input, index) => {
    const { role, name, sha256 } = input;
    const here = inPlace[index];
    const content = here?.sha256 === sha256 ? here : (byHash.get(sha256!) ?? here ?? byName.get(ownName(name)));
    const refusal = refused.find((file) => file.role === role && file.name === name);
    if (refusal && (!retryRefused || content?.sha256 !== sha256)) {
      if (content?.sha256 !== sha256) refusedGone.push(name);
      lost.push(refusedAgain(input, fileOf(input), refusal.reason));
      return;
    }
    if (content) found.push({ role, name, ...content, file: { ...content.file, name: ownName(name), named: true } });
    if (content?.sha256 === sha256) return;
    const problem = content
      ? `has changed: its SHA-256 was ${sha256}, and is ${content.sha256}`
      : `is missing, or cannot be read, at ${[input.path, ...input.entry].join(" > ")}; if it has moved, say where with --inputs FOLDER`;
    differences.push({ kind: "input", name, problem });
  });
  return { inputs: { found, lost }, differences, refusedGone };
}

/** An input that the rebuild refuses as the report did. It keeps the recorded hash, since the report shows it. */
function refusedAgain({ role, name, sha256, size_bytes }: ManifestInput, file: InputFile, reason: string): LostInput {
  return { role, name, file, reason, ...(sha256 !== null && { sha256, size_bytes }) };
}

async function contentsOf(files: InputFile[], services: RunServices): Promise<(Content | undefined)[]> {
  const digests = await digestAll(files, services);
  return digests.map((digest, index) => ("fault" in digest ? undefined : { ...digest, file: files[index] }));
}
