import { InvalidArgumentError, Option } from "commander";
import type { Alarm } from "../pipeline/events.js";
import { EXIT } from "./exit.js";

/** `--fail-on`, which takes a list with commas, and may be given again. */
export function failOnOption(known: Alarm[]): Option {
  const parse = (text: string, before: Alarm[] = []): Alarm[] => {
    const named = text.split(",").map((name) => name.trim()) as Alarm[];
    if (named.every((name) => known.includes(name))) return [...before, ...named];
    const hint = known.includes("new-finding") ? "" : " Only `driveline nightly` can tell a new finding.";
    throw new InvalidArgumentError(`Expected ${known.join(" or ")}.${hint}`);
  };
  return new Option("--fail-on <events>", `exit with status ${EXIT.alarm} on: ${known.join(",")}`).argParser(parse);
}

/** An alarm that was asked for outranks a refused file. */
export function exitStatusOf(
  { alarms, refused }: { alarms: Alarm[]; refused: unknown[] },
  failOn: Alarm[] = [],
): number {
  if (alarms.some((alarm) => failOn.includes(alarm))) return EXIT.alarm;
  return refused.length > 0 ? EXIT.fileRefused : EXIT.done;
}
