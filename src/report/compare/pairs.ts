import { round } from "../../domain/round.js";
import type { Figures } from "./comparison.js";

/** An item in the earlier and the later report. At least one of the two is defined. */
export type Pair<Item> = [before: Item | undefined, after: Item | undefined];

export const DECIMALS = 4;

/** Pairs the items that share a key, each once: those of `before` in their order, then the rest of `after`. */
export function pairUp<Item>(
  before: readonly Item[],
  after: readonly Item[],
  keyOf: (item: Item) => string,
): Pair<Item>[] {
  const waiting = new Map<string, Item[]>();
  for (const item of after) waiting.set(keyOf(item), [...(waiting.get(keyOf(item)) ?? []), item]);
  const pairs = before.map((item): Pair<Item> => [item, waiting.get(keyOf(item))?.shift()]);
  const paired = new Set(pairs.map(([, item]) => item));
  return [...pairs, ...after.filter((item) => !paired.has(item)).map((item): Pair<Item> => [undefined, item])];
}

export function figuresOf(before: number | null = null, after: number | null = null): Figures {
  return { before, after, difference: before === null || after === null ? null : round(after - before, DECIMALS) };
}
