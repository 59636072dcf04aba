import type { TextVector } from "../../domain/table.js";

/** Numbers texts from 0 as they are met. NULL is -1. */
export class TextNumbering {
  readonly values: string[] = [];
  private readonly numbers = new Map<string, number>();

  numberOf(text: string | null): number {
    if (text === null) return -1;
    return this.numbers.get(text) ?? this.numbers.set(text, this.values.push(text) - 1).size - 1;
  }

  /** The number of each row's text. It may be the vector's own array. */
  encode({ codes, values }: TextVector): Int32Array {
    const numbers = values.map((text) => this.numberOf(text));
    if (numbers.every((number, code) => number === code)) return codes;
    const encoded = new Int32Array(codes.length);
    for (let row = 0; row < codes.length; row++) encoded[row] = codes[row] < 0 ? -1 : numbers[codes[row]];
    return encoded;
  }
}
