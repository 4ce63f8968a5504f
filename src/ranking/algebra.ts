/** Solves `matrix · x = target` by Cholesky's method. Only the lower triangle is read, and it is overwritten. */
export function solve(matrix: Float64Array[], target: ArrayLike<number>): Float64Array {
  const reduce = (value: number, a: Float64Array, b: Float64Array, end: number) => {
    let rest = value;
    for (let at = 0; at < end; at++) rest -= (a[at] as number) * (b[at] as number);
    return rest;
  };
  const x = Float64Array.from(target);
  for (const [i, row] of matrix.entries()) {
    for (let j = 0; j <= i; j++) {
      const above = matrix[j] as Float64Array;
      const rest = reduce(row[j] as number, row, above, j);
      row[j] = j < i ? rest / (above[j] as number) : Math.sqrt(Math.max(rest, 1e-9));
    }
    x[i] = reduce(x[i] as number, row, x, i) / (row[i] as number);
  }
  for (let i = matrix.length - 1; i >= 0; i--) {
    const row = matrix[i] as Float64Array;
    const value = (x[i] as number) / (row[i] as number);
    x[i] = value;
    for (let j = 0; j < i; j++) x[j] = (x[j] as number) - (row[j] as number) * value;
  }
  return x;
}
