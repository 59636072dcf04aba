import { compareText } from "../../domain/order.js";
import type { InputRole } from "../../domain/provenance.js";
import { discover, type Discovery } from "../../ingest/files/discover.js";
import { withSidecars } from "../../ingest/lines/read-lines.js";
import type { InputFile } from "../../ingest/source.js";
import { isStore } from "../../store/open-store.js";
import { isReportFolder } from "../../store/publish.js";
import type { Listener } from "../events.js";
import type { Plan } from "../settings/plan.js";
import type { RunServices } from "../services.js";
import { digestAll } from "./digests.js";
import { type Input, type Inputs, type LostInput, reasonOf, ROLES, stillWrittenWarning } from "./input.js";
import { uniqueNames } from "./names.js";

export type Discovered = Record<InputRole, Discovery>;

/** Finds the files that a plan's paths and patterns name. It writes nothing. */
export async function discoverInputs(plan: Plan, say: Listener): Promise<Discovered> {
  const isOurs = (folder: string): boolean =>
    folder === plan.out || folder === plan.store || isReportFolder(folder) || isStore(folder);
  const discovered = {} as Discovered;
  for (const role of ROLES) discovered[role] = await discover(plan.patterns[role], isOurs);
  for (const found of [discovered.lines, discovered.roads]) found.files = await withSidecars(found.files);

  // One folder may hold everything: a file named for one role is not also tried in the others.
  const named = ROLES.flatMap((role) => discovered[role].files.filter((file) => file.named));
  const taken = new Set([plan.file, plan.bundle, ...named.map(({ path }) => path)]);
  for (const role of ROLES) {
    discovered[role].files = discovered[role].files.filter((file) => file.named || !taken.has(file.path));
  }
  for (const message of new Set(ROLES.flatMap((role) => discovered[role].notes))) say({ event: "note", message });
  return discovered;
}

/** Hashes the files, drops those given twice, and names the rest. */
export async function identifyInputs(discovered: Discovered, services: RunServices): Promise<Inputs> {
  const inputs: Required<Inputs> = { found: [], lost: [], unsettled: [] };
  for (const role of ROLES) {
    const files = discovered[role].files.toSorted((a, b) => compareText(a.name, b.name));
    const digests = await digestAll(files, services);
    const found: Omit<Input, "name">[] = [];
    const lost = discovered[role].refused.map(({ file, error }) => ({ role, file, reason: reasonOf(error, file) }));
    const firstWith = new Map<string, InputFile>();

    digests.forEach((digest, index) => {
      const file = files[index];
      if ("fault" in digest) {
        if (digest.fault !== "changed") return void lost.push({ role, file, reason: digest.reason });
        inputs.unsettled.push(file);
        return services.say({ event: "warning", message: stillWrittenWarning(file.name) });
      }
      // Two shapefiles may well have the same .prj, and the reader of lines counts a repeated line itself.
      const first =
        role === "lines" || role === "roads" || digest.size_bytes === 0 ? undefined : firstWith.get(digest.sha256);
      if (first)
        return services.say({
          event: "note",
          message: `${file.name} has the same bytes as ${first.name}, and counts once.`,
        });
      firstWith.set(digest.sha256, file);
      found.push({ role, file, ...digest });
    });

    const names = uniqueNames([...found, ...lost].map(({ file }) => file));
    const byName = (a: Input | LostInput, b: Input | LostInput): number => compareText(a.name, b.name);
    inputs.found = inputs.found.concat(found.map((input, index) => ({ ...input, name: names[index] })).sort(byName));
    inputs.lost = inputs.lost.concat(
      lost.map((input, index) => ({ ...input, name: names[found.length + index] })).sort(byName),
    );
  }
  return inputs;
}
