import { setFlagsFromString } from 'node:v8';

/**
 * By default V8 optimises a WebAssembly function after a millisecond or so of work. Postgres has thousands that do
 * little more than that, and optimising them costs seconds at each start. The few that do heavy work still qualify.
 */
export const LATE_WASM_OPTIMISING = '--wasm-tiering-budget=1000000000';

/** Where memory is plentiful, V8 lets garbage grow to three times the live heap before it collects it. */
const SMALL_HEAP = '--heap-growing-percent=50';

/** These hold for the whole process, so the command sets them and the library leaves them to its host. */
export function setV8Flags(): void {
  for (const flag of [LATE_WASM_OPTIMISING, SMALL_HEAP]) setFlagsFromString(flag);
}
