/**
 * Writes dist/bundled: the few files that we use of three large packages. They are development dependencies, so an
 * install is spared the rest of them.
 */
import { copyFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { build, type Plugin } from 'esbuild';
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

// The language detector's table is one huge object literal. As JSON it loads in a third of the time and memory.
const tableAsJson: Plugin = {
  name: 'table-as-json',
  setup: ({ onLoad }) =>
    onLoad({ filter: /ngrams[\\/]small\.js$/ }, async ({ path }) => {
      const json = JSON.stringify((await import(pathToFileURL(path).href)).ngramsData);
      return { contents: `export const ngramsData = JSON.parse(${JSON.stringify(json)});` };
    }),
};
await build({
  ...common,
  entryPoints: ['eld/small'],
  format: 'esm',
  plugins: [tableAsJson],
  outfile: target('eld.mjs'),
});
await copyFile(packagePath('node_modules/eld/LICENSE'), target('eld.LICENSE'));
