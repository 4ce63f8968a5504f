import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { z } from 'zod';

const entry = z.object({
  dtype: z.string(),
  shape: z.array(z.int()),
  data_offsets: z.tuple([z.int(), z.int()]),
});
type Entry = z.output<typeof entry>;

const longestHeader = 100_000_000;

const RENAMED: [RegExp, string][] = [
  // A checkpoint with a task's head prefixes the encoder's names.
  [/^(?:bert|electra|roberta|mpnet)\./, ''],
  // The oldest call a norm's parts gamma and beta.
  [/gamma$/, 'weight'],
  [/beta$/, 'bias'],
  // MPNet has its own names for the parts of attention.
  [/\.attn\.q\./, '.self.query.'],
  [/\.attn\.k\./, '.self.key.'],
  [/\.attn\.v\./, '.self.value.'],
  [/\.attn\.o\./, '.output.dense.'],
  [/\.attention\.LayerNorm\./, '.attention.output.LayerNorm.'],
];

const bertName = (name: string) => RENAMED.reduce((renamed, [theirs, ours]) => renamed.replace(theirs, ours), name);

/** A checkpoint's weights under BERT's names, read from disk as they are needed. */
export class Weights {
  readonly #file: number;
  readonly #dataStart: number;
  readonly #entries = new Map<string, Entry>();

  constructor(path: string) {
    this.#file = openSync(path, 'r');
    try {
      const headerLength = this.#bytes(0, 8).readUInt32LE();
      if (headerLength > longestHeader) throw new Error('its header is too long');
      this.#dataStart = 8 + headerLength;
      const { __metadata__, ...tensors } = JSON.parse(this.#bytes(8, headerLength).toString());
      const dataLength = fstatSync(this.#file).size - this.#dataStart;
      for (const [name, tensor] of Object.entries(z.record(z.string(), entry).parse(tensors))) {
        if (tensor.data_offsets[1] > dataLength) throw new Error('it is cut short');
        this.#entries.set(bertName(name), tensor);
      }
    } catch (cause) {
      this.close();
      throw new Error(`${path} is not a whole safetensors file`, { cause });
    }
  }

  has(name: string): boolean {
    return this.#entries.has(name);
  }

  shape(name: string): number[] {
    return this.#entry(name).shape;
  }

  /** The whole tensor, or `count` of its values. */
  read(name: string, first = 0, count = this.shape(name).reduce((a, b) => a * b, 1)): Float32Array {
    const { dtype, data_offsets } = this.#entry(name);
    const width = dtype === 'F32' ? 4 : 2;
    const { buffer } = this.#bytes(this.#dataStart + data_offsets[0] + first * width, count * width);
    if (dtype === 'F32') return new Float32Array(buffer);
    if (dtype === 'F16') return new Float32Array(new Uint16Array(buffer)).map(fromHalfPrecision);
    throw new Error(`its weights are ${dtype}, and only F32 and F16 can be read`);
  }

  close(): void {
    closeSync(this.#file);
  }

  #entry(name: string): Entry {
    const found = this.#entries.get(name);
    if (!found) throw new Error(`its weights have no ${name}`);
    return found;
  }

  #bytes(position: number, length: number): Buffer {
    const bytes = Buffer.alloc(length);
    if (readSync(this.#file, bytes, 0, length, position) < length) throw new Error('its weights are cut short');
    return bytes;
  }
}

function fromHalfPrecision(bits: number): number {
  const exponent = (bits >> 10) & 0x1f;
  const fraction = (bits & 0x3ff) / 1024;
  const size = exponent === 0 ? fraction * 2 ** -14 : (1 + fraction) * 2 ** (exponent - 15);
  return bits & 0x8000 ? -size : size;
}
