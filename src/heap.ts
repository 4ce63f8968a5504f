import { setFlagsFromString } from 'node:v8';

/**
 * Where memory is plentiful, V8 lets garbage grow to three times the live heap before it collects it. This holds for
 * the whole process, so the command sets it and the library leaves it to its host.
 */
export const keepHeapSmall = (): void => setFlagsFromString('--heap-growing-percent=50');
