import * as C from "./complex.js";

/** A small square complex matrix, row by row. Import the functions as a set: `import * as M from "./complex-matrix.js"`. */
export interface ComplexMatrix {
  readonly size: number;
  /** The real and imaginary part of each entry in turn. */
  readonly parts: readonly number[];
}

export function matrixOf(size: number, entry: (row: number, column: number) => C.Complex): ComplexMatrix {
  const parts = [];
  for (let row = 0; row < size; row++) {
    for (let column = 0; column < size; column++) {
      const { re, im } = entry(row, column);
      parts.push(re, im);
    }
  }
  return { size, parts };
}

export function entryOf({ size, parts }: ComplexMatrix, row: number, column: number): C.Complex {
  const at = 2 * (row * size + column);
  return { re: parts[at], im: parts[at + 1] };
}

export function diagonal(values: readonly number[]): ComplexMatrix {
  return matrixOf(values.length, (row, column) => C.complex(row === column ? values[row] : 0));
}

export function identity(size: number): ComplexMatrix {
  return diagonal(new Array(size).fill(1));
}

export function add(a: ComplexMatrix, b: ComplexMatrix): ComplexMatrix {
  return { size: a.size, parts: a.parts.map((part, at) => part + b.parts[at]) };
}

export function sub(a: ComplexMatrix, b: ComplexMatrix): ComplexMatrix {
  return { size: a.size, parts: a.parts.map((part, at) => part - b.parts[at]) };
}

export function scale(a: ComplexMatrix, factor: C.Complex): ComplexMatrix {
  return matrixOf(a.size, (row, column) => C.mul(entryOf(a, row, column), factor));
}

export function mul({ size, parts: a }: ComplexMatrix, { parts: b }: ComplexMatrix): ComplexMatrix {
  const parts = [];
  for (let row = 0; row < size; row++) {
    for (let column = 0; column < size; column++) {
      let re = 0;
      let im = 0;
      for (
        let inner = 0, left = 2 * row * size, right = 2 * column;
        inner < size;
        inner++, left += 2, right += 2 * size
      ) {
        re += a[left] * b[right] - a[left + 1] * b[right + 1];
        im += a[left] * b[right + 1] + a[left + 1] * b[right];
      }
      parts.push(re, im);
    }
  }
  return { size, parts };
}

export function apply(a: ComplexMatrix, vector: readonly C.Complex[]): C.Complex[] {
  return vector.map((_, row) =>
    vector.reduce((sum, value, column) => C.add(sum, C.mul(entryOf(a, row, column), value)), C.ZERO),
  );
}

/** Inverts by Gauss-Jordan elimination with row pivoting. A singular matrix gives NaN. */
export function inverse(a: ComplexMatrix): ComplexMatrix {
  const { size } = a;
  const rows = Array.from({ length: size }, (_, row) => {
    const wide = a.parts.slice(2 * row * size, 2 * (row + 1) * size);
    for (let column = 0; column < size; column++) wide.push(column === row ? 1 : 0, 0);
    return wide;
  });
  const addMultiple = (target: number[], source: readonly number[], { re, im }: C.Complex): void => {
    for (let at = 0; at < target.length; at += 2) {
      target[at] += re * source[at] - im * source[at + 1];
      target[at + 1] += re * source[at + 1] + im * source[at];
    }
  };
  for (let column = 0; column < size; column++) {
    const leading = (row: number): C.Complex => C.complex(rows[row][2 * column], rows[row][2 * column + 1]);
    let pivot = column;
    for (let row = column + 1; row < size; row++)
      if (C.absSquared(leading(row)) > C.absSquared(leading(pivot))) pivot = row;
    const unit = rows[pivot].map(() => 0);
    addMultiple(unit, rows[pivot], C.div(C.ONE, leading(pivot)));
    rows[pivot] = rows[column];
    rows[column] = unit;
    for (let row = 0; row < size; row++) if (row !== column) addMultiple(rows[row], unit, C.neg(leading(row)));
  }
  return matrixOf(size, (row, column) => C.complex(rows[row][2 * (size + column)], rows[row][2 * (size + column) + 1]));
}

/** The Frobenius norm. */
function norm({ parts }: ComplexMatrix): number {
  return Math.sqrt(parts.reduce((sum, part) => sum + part * part, 0));
}

function meanEigenvalue(a: ComplexMatrix): C.Complex {
  let trace = C.ZERO;
  for (let row = 0; row < a.size; row++) trace = C.add(trace, entryOf(a, row, row));
  return C.scale(trace, 1 / a.size);
}

/** The matrix exponential, by scaling and squaring with a Taylor series around the mean eigenvalue. */
export function exp(a: ComplexMatrix): ComplexMatrix {
  const mean = meanEigenvalue(a);
  let term = identity(a.size);
  const spread = sub(a, scale(term, mean));
  const halvings = Math.max(0, Math.ceil(Math.log2(norm(spread))) + 1);
  let sum = term;
  for (let order = 1; norm(term) > Number.EPSILON; order++) {
    term = scale(mul(term, spread), C.complex(2 ** -halvings / order));
    sum = add(sum, term);
  }
  sum = scale(sum, C.exp(C.scale(mean, 2 ** -halvings)));
  for (let squaring = 0; squaring < halvings && norm(sum) > 0; squaring++) sum = mul(sum, sum);
  return sum;
}

const MAX_ROOT_STEPS = 100;

/** The principal root, by the Denman-Beavers iteration. The eigenvalues' phases must span less than a half turn. */
export function sqrt(a: ComplexMatrix): ComplexMatrix {
  const mean = meanEigenvalue(a);
  const half = C.complex(0.5);
  let root = scale(a, C.div(C.ONE, mean));
  let inverseRoot = identity(a.size);
  for (let step = 0; step < MAX_ROOT_STEPS; step++) {
    const next = scale(add(root, inverse(inverseRoot)), half);
    // Each step squares the error, so a change this small leaves none.
    if (norm(sub(next, root)) < 1e-9) return scale(next, C.sqrt(mean));
    inverseRoot = scale(add(inverseRoot, inverse(root)), half);
    root = next;
  }
  throw new Error("The matrix square root did not converge.");
}
