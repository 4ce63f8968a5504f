import type { Checkpoint } from './checkpoint.js';
import { OnnxGraph } from './onnx-graph.js';
import type { Weights } from './safetensors.js';

/** ±127 can overflow on x86 without VNNI, and measured no more exact. */
const largestWeight = 63;
/** GELU goes no lower than -0.17, so this covers a token whose values are all negative. */
const SMALLEST_PEAK = Float32Array.of(0.2);

/**
 * A BERT encoder with int8 weights, for one text at a time, which therefore needs no padding or mask.
 * Its input is the tokens' embeddings: their table is most of a small model, and stays on disk.
 * Float32 weights are for the benchmark's baseline.
 */
export function buildBertGraph(
  weights: Weights,
  checkpoint: Checkpoint,
  precision: 'int8' | 'float32' = 'int8',
): Uint8Array {
  const { architecture, layers, heads, epsilon, output } = checkpoint;
  const graph = new OnnxGraph();
  const floats = (name: string) => graph.constant(weights.read(name), weights.shape(name));
  const integer = (value: number) => graph.constant(BigInt64Array.of(BigInt(value)));
  const firstToken = (tokens: string) => graph.node('Gather', [tokens, integer(0)], { axis: 1 });

  const normalize = (name: string, input: string) =>
    graph.node('LayerNormalization', [input, floats(`${name}.weight`), floats(`${name}.bias`)], { epsilon });

  const dense = (name: string, input: string) => {
    if (precision === 'float32') {
      const product = graph.node('MatMul', [input, graph.node('Transpose', [floats(`${name}.weight`)])]);
      return graph.node('Add', [product, floats(`${name}.bias`)]);
    }
    const [outputs = 0, inputs = 0] = weights.shape(`${name}.weight`);
    const { values, scales } = quantize(weights.read(`${name}.weight`), outputs, inputs);
    const matrix = graph.constant(values, [inputs, outputs]);
    const bias = floats(`${name}.bias`);
    if (architecture === 'bert' || !/\d\.output\.dense$/.test(name)) {
      return graph.node('DynamicQuantizeMatMul', [input, matrix, graph.constant(scales), '', bias]);
    }
    // All tokens are quantised on one scale, and after the feed-forward layer a few are far larger than the rest.
    // Scaling each token to the same peak first raises MPNet's cosine with float32 on passages from 0.93 to 0.99.
    // BERT goes without, so that the vectors that are stored for it stay valid.
    const peak = graph.node('Max', [graph.node('ReduceMax', [input, integer(2)]), graph.constant(SMALLEST_PEAK)]);
    const levelled = graph.node('Div', [input, peak]);
    const product = graph.node('DynamicQuantizeMatMul', [levelled, matrix, graph.constant(scales)]);
    return graph.node('Add', [graph.node('Mul', [product, peak]), bias]);
  };

  const exactDense = (name: string, input: string) =>
    graph.node('Gemm', [input, floats(`${name}.weight`), floats(`${name}.bias`)], { transB: 1 });

  const positionBias = architecture === 'mpnet' ? relativePositionBias(graph, weights, checkpoint) : null;
  let hidden = normalize('embeddings.LayerNorm', 'input');
  for (let index = 0; index < layers; index++) {
    const layer = `encoder.layer.${index}`;
    const addAndNormalize = (name: string, input: string, residual: string) =>
      normalize(`${name}.LayerNorm`, graph.node('Add', [dense(`${name}.dense`, input), residual]));
    // When only the first token's state is read, the last layer need not compute the others.
    const onlyFirst = index === layers - 1 && (output === 'first' || output === 'score');
    const wanted = onlyFirst ? firstToken(hidden) : hidden;
    const query = dense(`${layer}.attention.self.query`, wanted);
    const key = dense(`${layer}.attention.self.key`, hidden);
    const value = dense(`${layer}.attention.self.value`, hidden);
    const bias =
      positionBias && onlyFirst ? graph.node('Gather', [positionBias, integer(0)], { axis: 2 }) : positionBias;
    const inputs = bias ? [query, key, value, '', '', bias] : [query, key, value];
    const attention = graph.node('MultiHeadAttention', inputs, { num_heads: heads });
    const attended = addAndNormalize(`${layer}.attention.output`, attention, wanted);
    const expanded = graph.node('Gelu', [dense(`${layer}.intermediate.dense`, attended)]);
    hidden = addAndNormalize(`${layer}.output`, expanded, attended);
  }

  function head(): string {
    const summed = graph.node('ReduceSum', [hidden, integer(output === 'span' ? 0 : 1)], { keepdims: 0 });
    if (output === 'span') return exactDense('qa_outputs', summed);
    if (output !== 'score') return summed;
    if (architecture === 'bert')
      return exactDense('classifier', graph.node('Tanh', [exactDense('pooler.dense', summed)]));
    const activation = architecture === 'electra' ? 'Gelu' : 'Tanh';
    return exactDense('classifier.out_proj', graph.node(activation, [exactDense('classifier.dense', summed)]));
  }
  return graph.encode('input', graph.node('Identity', [head()], {}, 'output'));
}

/**
 * MPNet adds to each attention score a learnt number for the distance between the two tokens. Half of its buckets are
 * for each direction. Of those, half hold one distance each, and the rest grow geometrically up to 128 tokens.
 */
function relativePositionBias(graph: OnnxGraph, weights: Weights, { heads }: Checkpoint): string {
  const name = 'encoder.relative_attention_bias.weight';
  const [count = 0] = weights.shape(name);
  const [size = 0] = weights.shape('embeddings.position_embeddings.weight');
  const exact = count / 4;
  const buckets = BigInt64Array.from({ length: size * size }, (_, at) => {
    const offset = (at % size) - Math.floor(at / size);
    const distance = Math.abs(offset);
    const far = exact + Math.floor((Math.log2(distance / exact) / Math.log2(128 / exact)) * exact);
    return BigInt((offset > 0 ? 2 * exact : 0) + (distance < exact ? distance : Math.min(far, 2 * exact - 1)));
  });
  const byBucket = weights.read(name);
  const byHead = byBucket.map((_, at) => byBucket[(at % count) * heads + Math.floor(at / count)] ?? 0);

  const length = graph.node('Shape', ['input'], { start: 1, end: 2 });
  const corner = [graph.constant(BigInt64Array.of(0n, 0n)), graph.node('Concat', [length, length], { axis: 0 })];
  const used = graph.node('Slice', [graph.constant(buckets, [size, size]), ...corner]);
  return graph.node('Gather', [graph.constant(byHead, [1, heads, count]), used], { axis: 2 });
}

/** Transposes to inputs × outputs, with a scale for each output. */
function quantize(matrix: Float32Array, outputs: number, inputs: number) {
  const values = new Int8Array(matrix.length);
  const scales = new Float32Array(outputs);
  for (let output = 0; output < outputs; output++) {
    const row = matrix.subarray(output * inputs, (output + 1) * inputs);
    const scale = row.reduce((largest, weight) => Math.max(largest, Math.abs(weight)), 0) / largestWeight || 1;
    scales[output] = scale;
    row.forEach((weight, input) => {
      values[input * outputs + output] = Math.round(weight / scale);
    });
  }
  return { values, scales };
}
