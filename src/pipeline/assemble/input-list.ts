import { compareText } from "../../domain/order.js";
import type { RefusedFile } from "../../domain/provenance.js";
import type { Listener } from "../events.js";
import { type Input, type LostInput, ROLES, stillWrittenWarning } from "../inputs/input.js";
import type { Fault } from "../stages/task.js";

/** An input that the report names: it was used, or refused. A bundle packs the optional `libraries` that read it. */
export type ListedInput = (Input | LostInput) & { libraries?: string[] };

/** Records whether each input was used, refused or passed over, and tells the listener. */
export class InputList {
  readonly warnings: string[] = [];
  private readonly listed: ListedInput[] = [];
  private readonly strays = new Map<string, string>();
  private readonly refusals: RefusedFile[] = [];

  constructor(private readonly say: Listener) {}

  get inputs(): ListedInput[] {
    return this.listed.toSorted(byRoleAndName);
  }

  get refused(): RefusedFile[] {
    return this.refusals.toSorted(byRoleAndName);
  }

  use(input: Input & ListedInput): void {
    this.listed.push(input);
  }

  refuse(input: ListedInput, reason: string): void {
    const { role, name } = input;
    this.listed.push(input);
    this.refusals.push({ role, name, reason });
    this.say({ event: "refused", role, name, message: `${name}: ${reason}` });
  }

  /** A stray or unfinished file leaves no trace in the report, which is then that of a folder without it. */
  setAside(input: Input, { fault, reason }: Fault): void {
    const { role, name, file } = input;
    if (fault === "refused") this.refuse(input, reason);
    else if (fault === "failed") this.refuse({ role, name, file, reason }, reason);
    else if (fault === "changed") this.say({ event: "warning", message: stillWrittenWarning(name) });
    else this.strays.set(fileKeyOf(input), `Passed over ${name}: ${reason}`);
  }

  /** Says once what was passed over in every role: one folder may hold both logs and lines. */
  noteStrays(): void {
    for (const input of this.listed) this.strays.delete(fileKeyOf(input));
    for (const message of this.strays.values()) this.say({ event: "note", message });
  }

  /** Tells the listener, and keeps the warning for the report. `message` must be a whole sentence. */
  warn(message: string): void {
    this.warnings.push(message);
    this.say({ event: "warning", message });
  }
}

function fileKeyOf({ file }: ListedInput): string {
  return JSON.stringify([file.path, file.entry]);
}

function byRoleAndName(a: Pick<Input, "role" | "name">, b: Pick<Input, "role" | "name">): number {
  return ROLES.indexOf(a.role) - ROLES.indexOf(b.role) || compareText(a.name, b.name);
}
