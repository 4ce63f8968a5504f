import protobuf from 'protobufjs';

/** The few fields of the ONNX format that a BERT graph needs. */
const format = `
  syntax = "proto2";
  message Model { optional int64 version = 1; optional Graph graph = 7; repeated OperatorSet operators = 8; }
  message OperatorSet { optional string domain = 1; optional int64 version = 2; }
  message Graph {
    repeated Node nodes = 1; optional string name = 2; repeated Tensor constants = 5;
    repeated Value inputs = 11; repeated Value outputs = 12;
  }
  message Node {
    repeated string inputs = 1; repeated string outputs = 2; optional string operator = 4;
    repeated Attribute attributes = 5; optional string domain = 7;
  }
  message Attribute { optional string name = 1; optional float f = 2; optional int64 i = 3; optional int32 type = 20; }
  message Tensor { repeated int64 shape = 1; optional int32 type = 2; optional string name = 8; optional bytes data = 9; }
  message Value { optional string name = 1; optional Type type = 2; }
  message Type { optional TensorType tensor = 1; }
  message TensorType { optional int32 element = 1; }
`;

const elementTypes = { float32: 1, int8: 3, int64: 7 };
const attributeTypes = { float: 1, integer: 2 };
const microsoft = 'com.microsoft';
const microsoftOperators = new Set(['DynamicQuantizeMatMul', 'Gelu', 'MultiHeadAttention']);

/** Collects nodes and constants, each known by the name that its method returns. */
export class OnnxGraph {
  readonly #nodes: object[] = [];
  readonly #constants: object[] = [];

  constant(values: Float32Array | Int8Array | BigInt64Array, shape = [values.length]): string {
    const name = `constant${this.#constants.length}`;
    const type = values instanceof Float32Array ? 'float32' : values instanceof Int8Array ? 'int8' : 'int64';
    const data = new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
    this.#constants.push({ name, shape, type: elementTypes[type], data });
    return name;
  }

  node(operator: string, inputs: string[], attributes: Record<string, number> = {}, output?: string): string {
    const name = output ?? `node${this.#nodes.length}`;
    this.#nodes.push({
      operator,
      domain: microsoftOperators.has(operator) ? microsoft : '',
      inputs,
      outputs: [name],
      attributes: Object.entries(attributes).map(([name, value]) =>
        Number.isInteger(value)
          ? { name, i: value, type: attributeTypes.integer }
          : { name, f: value, type: attributeTypes.float },
      ),
    });
    return name;
  }

  /** The model file, with one float input and one float output of any shape. */
  encode(input: string, output: string): Uint8Array {
    const value = (name: string) => ({ name, type: { tensor: { element: elementTypes.float32 } } });
    return protobuf
      .parse(format)
      .root.lookupType('Model')
      .encode({
        version: 8,
        operators: [
          { domain: '', version: 18 },
          { domain: microsoft, version: 1 },
        ],
        graph: {
          name: 'bert',
          nodes: this.#nodes,
          constants: this.#constants,
          inputs: [value(input)],
          outputs: [value(output)],
        },
      })
      .finish();
  }
}
