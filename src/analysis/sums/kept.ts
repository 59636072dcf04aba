import { type Accumulator, narrowed, type Numbers } from "./accumulator.js";

/** Items are thinned whenever their number has grown by this many, or by half if that is more. */
const THIN_AFTER_ITEMS = 256;

/** One field of all the items. Typed arrays lie end to end, which packs far smaller than many short ones. */
type SavedField = { values: ArrayLike<unknown> } | { joined: Numbers; lengths: Numbers };

export interface SavedItems {
  length: number;
  fields: Record<string, SavedField>;
}

/** The items that cannot be summed, such as the latest lost calls. All have the same fields, and none is changed. */
export class Kept<Item extends object> implements Accumulator<SavedItems> {
  private all: Item[] = [];
  private thinnedCount = 0;

  /** `thin` picks and orders the items to keep. Thinning in several goes must give what one go would. */
  constructor(private readonly thin: (items: Item[]) => Item[]) {}

  add(items: Iterable<Item>): void {
    for (const item of items) this.all.push(item);
    if (this.all.length - this.thinnedCount > Math.max(THIN_AFTER_ITEMS, this.thinnedCount / 2)) this.items();
  }

  items(): readonly Item[] {
    if (this.all.length > this.thinnedCount) this.thinnedCount = (this.all = this.thin(this.all)).length;
    return this.all;
  }

  save(): SavedItems {
    const items = this.items() as readonly Record<string, unknown>[];
    const fields = Object.keys(items[0] ?? {}).map((name) => [name, savedField(items.map((item) => item[name]))]);
    return { length: items.length, fields: Object.fromEntries(fields) };
  }

  merge({ length, fields }: SavedItems): void {
    const items = Array.from({ length }, (): Record<string, unknown> => ({}));
    for (const [name, field] of Object.entries(fields)) {
      let end = 0;
      items.forEach((item, at) => {
        // A slice is a copy. A view would keep the whole stored summary in memory.
        item[name] = "values" in field ? field.values[at] : field.joined.slice(end, (end += field.lengths[at]));
      });
    }
    // What was saved has been thinned.
    if (this.all.length === 0) this.thinnedCount = length;
    this.add(items as Item[]);
  }
}

function savedField(values: unknown[]): SavedField {
  if (values.every((value) => typeof value === "number")) return { values: narrowed(new Float64Array(values)) };
  if (!ArrayBuffer.isView(values[0])) return { values };
  const arrays = values as Numbers[];
  const lengths = new Float64Array(arrays.map(({ length }) => length));
  const joined = new (arrays[0].constructor as new (length: number) => Numbers)(lengths.reduce((a, b) => a + b));
  arrays.reduce((start, array) => (joined.set(array, start), start + array.length), 0);
  return { joined, lengths: narrowed(lengths) };
}
