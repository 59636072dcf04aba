import type { Accumulator, Precision } from "./accumulator.js";

/** An accumulator for each of a few keys, made when it is first asked for. */
export class Each<Key extends object, Own extends Accumulator> implements Accumulator<[Key, unknown][]> {
  private readonly all = new Map<string, [Key, Own]>();

  constructor(private readonly start: (key: Key) => Own) {}

  /** Every key must name its parts in the same order. */
  at(key: Key): Own {
    const text = JSON.stringify(key);
    return (this.all.get(text) ?? this.all.set(text, [key, this.start(key)]).get(text)!)[1];
  }

  find(key: Key): Own | undefined {
    return this.all.get(JSON.stringify(key))?.[1];
  }

  save(precision?: Precision): [Key, unknown][] {
    return Array.from(this.all.values(), ([key, own]) => [key, own.save(precision)]);
  }

  merge(saved: [Key, unknown][]): void {
    for (const [key, own] of saved) this.at(key).merge(own);
  }
}
