import { pathToFileURL } from 'node:url';
import type * as Onnx from 'onnxruntime-web';
import { packagePath } from '../../package.js';

export type RuntimeName = 'native' | 'webassembly';
export type RunGraph = (input: Float32Array, shape: number[]) => Promise<Float32Array>;

// Not a literal, so that the source compiles where this optional package is absent.
const nativePackage: string = 'onnxruntime-node';

let runtime: Promise<{ name: RuntimeName; onnx: typeof Onnx }> | undefined;

export function loadRuntime() {
  runtime ??= import(nativePackage).then(
    (onnx) => ({ name: 'native', onnx }),
    async () => {
      const onnx: typeof Onnx = await import(pathToFileURL(packagePath('dist/bundled/onnxruntime.mjs')).href);
      onnx.env.wasm.numThreads = 1;
      return { name: 'webassembly', onnx };
    },
  );
  return runtime;
}

/** One thread by default, since the pool has a thread for each core already. */
export async function openGraph(path: string, threads = 1): Promise<RunGraph> {
  const { onnx } = await loadRuntime();
  const session = await onnx.InferenceSession.create(path, {
    // Higher levels fuse Add and LayerNormalization into an operator that is slower than the two.
    graphOptimizationLevel: 'basic',
    intraOpNumThreads: threads,
    interOpNumThreads: 1,
    // A plan is kept for each input shape, and texts come in every length.
    enableMemPattern: false,
    logSeverityLevel: 4,
  });
  return async (input, shape) => {
    const { output } = await session.run({ input: new onnx.Tensor('float32', input, shape) });
    if (!(output?.data instanceof Float32Array)) throw new Error(`${path} gave no output`);
    return output.data;
  };
}
