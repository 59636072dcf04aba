import type { TextVector } from "../../domain/table.js";

/** Numbers texts from 0 as they are met, so that they can stand in a key. NULL is -1. */
export class TextNumbering {
  readonly values: string[] = [];
  private readonly numberOf = new Map<string, number>();

  /** Numbers these texts. Entry i + 1 of the result is the number of `texts[i]`, and entry 0 is -1, for NULL. */
  numbersOf(texts: readonly string[]): Int32Array {
    const numbers = new Int32Array(texts.length + 1).fill(-1);
    texts.forEach((text, code) => {
      if (!this.numberOf.has(text)) this.numberOf.set(text, this.values.push(text) - 1);
      numbers[code + 1] = this.numberOf.get(text)!;
    });
    return numbers;
  }

  /** The number of each row's text. */
  encode(vector: TextVector | undefined, length: number): Int32Array {
    const encoded = new Int32Array(length).fill(-1);
    if (!vector) return encoded;
    const numbers = this.numbersOf(vector.values);
    for (let row = 0; row < length; row++) encoded[row] = numbers[vector.codes[row] + 1];
    return encoded;
  }

  textOf(number: number): string | null {
    return this.values[number] ?? null;
  }
}
