import { compareText } from "../../domain/order.js";
import { addTo } from "./groups.js";

const MAX_ID_CHARS = 120;

/**
 * Makes ids unique, in place, and returns the items sorted by id. Those that share an id become `ID#1`, `ID#2` in the
 * order of `compare`, which has to tell any two apart; those with none become `NOUN-1`, `NOUN-2`.
 */
export function uniqueIds<Item extends { id: string }>(
  items: Item[],
  noun: string,
  compare: (a: Item, b: Item) => number,
): Item[] {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    item.id = item.id.slice(0, MAX_ID_CHARS).replace(/[\s\p{Cc}\p{Cs}]+/gu, " ");
    addTo(groups, item.id, item);
  }
  for (const [id, group] of groups) {
    if (id !== "" && group.length === 1) continue;
    let number = 0;
    for (const item of group.sort(compare)) {
      do item.id = `${id === "" ? `${noun}-` : `${id}#`}${++number}`;
      while (groups.has(item.id));
    }
  }
  return items.toSorted((a, b) => compareText(a.id, b.id));
}
