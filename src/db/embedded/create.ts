/** Creates an empty database. That leaves half a gigabyte of garbage behind, so it runs as a process of its own. */
import { setFlagsFromString } from 'node:v8';
import { PGlite } from '@electric-sql/pglite';

// The process ends before optimised WebAssembly would repay its compiling.
setFlagsFromString('--liftoff-only');
await (await PGlite.create(process.argv[2])).close();
