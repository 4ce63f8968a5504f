/**
 * Writes dist/bundled: the few files that we use of two large packages. They are development dependencies, so an
 * install is spared the other 145 MB of them.
 */
import { copyFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { build } from 'esbuild';
import { packagePath } from '../src/package.js';

const { resolve } = createRequire(import.meta.url);
const target = (file: string) => packagePath('dist/bundled', file);
const common = { bundle: true, minify: true, platform: 'node', target: 'node20', logLevel: 'warning' } as const;

// ONNX Runtime's WebAssembly build for Node. The rest of its package is for browsers and their GPUs.
await build({
  ...common,
  stdin: { contents: "export * from 'onnxruntime-web';", resolveDir: packagePath() },
  format: 'esm',
  outfile: target('onnxruntime.mjs'),
});
for (const file of ['ort-wasm-simd-threaded.mjs', 'ort-wasm-simd-threaded.wasm']) {
  await copyFile(resolve(`onnxruntime-web/${file}`), target(file));
}

// The built-ins that PDF.js needs and that Node 20 and 22 lack.
await build({ ...common, entryPoints: [resolve('core-js/stable')], format: 'cjs', outfile: target('polyfills.cjs') });
await copyFile(resolve('core-js/LICENSE'), target('polyfills.LICENSE'));
