/** The bytes are not a well-formed .NET assembly. The message gives the cause, and the caller names the file. */
export class MetadataError extends Error {
  override readonly name = "MetadataError";
}

const utf8 = new TextDecoder("utf-8");
const utf16 = new TextDecoder("utf-16le", { ignoreBOM: true });

/** A little-endian cursor over part of a file. Every read is checked, so that no damaged offset goes unnoticed. */
export class ByteReader {
  position = 0;
  readonly #view: DataView;
  readonly #start: number;
  readonly length: number;
  /** What these bytes are, for error messages. */
  readonly #description: string;

  constructor(view: DataView, start: number, length: number, description: string) {
    this.#view = view;
    this.#start = start;
    this.length = length;
    this.#description = description;
  }

  get remaining(): number {
    return this.length - this.position;
  }

  seek(position: number): this {
    this.position = position;
    return this;
  }

  skip(count: number): this {
    this.position += count;
    return this;
  }

  /** The next bytes, as a reader of their own. */
  take(length: number, description: string): ByteReader {
    if (length > this.remaining) throw new MetadataError(`${this.#description} ends inside ${description}`);
    return new ByteReader(this.#view, this.#advance(length), length, description);
  }

  peek(): number {
    const value = this.u8();
    this.position--;
    return value;
  }

  u8(): number {
    return this.#view.getUint8(this.#advance(1));
  }

  u16(): number {
    return this.#view.getUint16(this.#advance(2), true);
  }

  u32(): number {
    return this.#view.getUint32(this.#advance(4), true);
  }

  u64(): bigint {
    return this.#view.getBigUint64(this.#advance(8), true);
  }

  f32(): number {
    return this.#view.getFloat32(this.#advance(4), true);
  }

  f64(): number {
    return this.#view.getFloat64(this.#advance(8), true);
  }

  /** An unsigned integer of one, two or four bytes (ECMA-335 II.23.2). */
  compressed(): number {
    const first = this.u8();
    if (first < 0x80) return first;
    if (first < 0xc0) return ((first & 0x3f) << 8) | this.u8();
    if (first < 0xe0) return ((first & 0x1f) << 24) | (this.u8() << 16) | (this.u8() << 8) | this.u8();
    throw this.malformed();
  }

  /** The number of items that follow. Each takes a byte at least, which bounds every loop by the file's size. */
  count(): number {
    const count = this.compressed();
    if (count > this.remaining) throw this.malformed();
    return count;
  }

  utf8(length: number): string {
    return utf8.decode(this.#bytes(length));
  }

  utf16(length: number): string {
    return utf16.decode(this.#bytes(length));
  }

  zeroTerminated(): string {
    const start = this.position;
    while (this.u8() !== 0);
    const end = this.position;
    const text = this.seek(start).utf8(end - start - 1);
    this.position = end;
    return text;
  }

  malformed(): MetadataError {
    return new MetadataError(`${this.#description} is malformed`);
  }

  #bytes(length: number): Uint8Array {
    return new Uint8Array(this.#view.buffer, this.#view.byteOffset + this.#advance(length), length);
  }

  #advance(count: number): number {
    const at = this.position;
    if (at < 0 || at + count > this.length) throw new MetadataError(`${this.#description} is truncated`);
    this.position = at + count;
    return this.#start + at;
  }
}
