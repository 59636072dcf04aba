import { InputError } from "../../domain/errors.js";
import type { InputRole } from "../../domain/provenance.js";
import { discover } from "../../ingest/files/discover.js";
import { guessRole } from "../../ingest/files/guess-role.js";
import { openSource } from "../../ingest/files/open.js";
import type { InputFile } from "../../ingest/source.js";
import { ROLES } from "../inputs/input.js";
import type { Plan } from "../settings/plan.js";

/**
 * Makes a function that tells a file's role: the one that the pipeline file gives it, else a guess from its content.
 */
export async function roleTeller(
  plan: Plan,
): Promise<(file: InputFile) => Promise<{ role: InputRole; isGuess: boolean }>> {
  const keyOf = ({ path, entry }: InputFile): string => JSON.stringify([path, entry]);
  const uses = new Map<string, { role: InputRole; named: boolean }[]>();
  for (const role of ROLES) {
    for (const pattern of plan.patterns[role]) {
      // The pipeline's other inputs may well be missing on this machine.
      const found = await discover([pattern]).catch((error) => {
        if (!(error instanceof InputError)) throw error;
      });
      for (const file of found?.files ?? []) {
        uses.set(keyOf(file), [...(uses.get(keyOf(file)) ?? []), { role, named: file.named }]);
      }
    }
  }
  return async (file) => {
    const all = uses.get(keyOf(file)) ?? [];
    const roles = new Set(
      (all.some(({ named }) => named) ? all.filter(({ named }) => named) : all).map(({ role }) => role),
    );
    if (roles.size === 1) return { role: [...roles][0], isGuess: false };
    return { role: (await guessRole(openSource(file))) ?? "log", isGuess: true };
  };
}
