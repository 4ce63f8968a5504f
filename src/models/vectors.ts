export function unitVector(values: Float32Array | readonly number[]): Float32Array {
  let squares = 0;
  for (const value of values) squares += value * value;
  const length = Math.sqrt(squares) || 1;
  return new Float32Array(values).map((value) => value / length);
}

/** Unrolled, since nearly all of the classifier's time is spent here. */
export function dot(a: Float32Array, b: Float32Array): number {
  let even = 0;
  let odd = 0;
  let at = 0;
  for (; at + 3 < a.length; at += 4) {
    even += (a[at] as number) * (b[at] as number) + (a[at + 2] as number) * (b[at + 2] as number);
    odd += (a[at + 1] as number) * (b[at + 1] as number) + (a[at + 3] as number) * (b[at + 3] as number);
  }
  for (; at < a.length; at++) even += (a[at] as number) * (b[at] as number);
  return even + odd;
}
