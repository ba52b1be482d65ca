// Turns a file's bytes into text in such a way that encoding the same text gives the same bytes again.
import { isUtf8 } from "node:buffer";

export interface Decoded {
  /** Without the byte order mark. */
  readonly text: string;
  /** Encodes as the original was encoded. Missing when the text has a character that the encoding lacks. */
  encode(text: string): Uint8Array | undefined;
}

const UTF8_MARK = Buffer.from([0xef, 0xbb, 0xbf]);
const UTF16_LE_MARK = Buffer.from([0xff, 0xfe]);
const UTF16_BE_MARK = Buffer.from([0xfe, 0xff]);

/** How far to look for a NUL, as Git does. Further would refuse a source that has one inside a late string. */
const SNIFFED_LENGTH = 8000;

/** What Windows-1252 puts at 0x80 to 0x9F. Its five gaps keep their own number, so every byte has its own character. */
const WINDOWS_1252_HIGH = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";
const FIRST_HIGH_BYTE = 0x80;

/** Missing when the bytes are not text. */
export function decode(bytes: Buffer): Decoded | undefined {
  const mark = [UTF8_MARK, UTF16_LE_MARK, UTF16_BE_MARK].find((each) => each.equals(bytes.subarray(0, each.length)));
  const content = bytes.subarray(mark?.length ?? 0);
  const isUtf16 = mark === UTF16_LE_MARK || mark === UTF16_BE_MARK;
  const decoded = isUtf16 ? decodeUtf16(content, mark === UTF16_BE_MARK) : decodeNarrow(content);
  if (!decoded || decoded.text.slice(0, SNIFFED_LENGTH).includes("\0")) return undefined;
  return mark ? withMark(decoded, mark) : decoded;
}

function withMark({ text, encode }: Decoded, mark: Buffer): Decoded {
  return {
    text,
    encode(changed) {
      const encoded = encode(changed);
      return encoded && Buffer.concat([mark, encoded]);
    },
  };
}

const encodeUtf8 = (text: string): Buffer => Buffer.from(text, "utf8");
const encodeUtf16Le = (text: string): Buffer => Buffer.from(text, "utf16le");
const encodeUtf16Be = (text: string): Buffer => encodeUtf16Le(text).swap16();

function decodeUtf16(bytes: Buffer, isBigEndian: boolean): Decoded | undefined {
  if (bytes.length % 2 !== 0) return undefined;
  if (isBigEndian) return { text: Buffer.from(bytes).swap16().toString("utf16le"), encode: encodeUtf16Be };
  return { text: bytes.toString("utf16le"), encode: encodeUtf16Le };
}

/** A file does not say which code page it is in. Any single-byte one has C#'s syntax where Windows-1252 has it. */
function decodeNarrow(bytes: Buffer): Decoded {
  if (isUtf8(bytes)) return { text: bytes.toString("utf8"), encode: encodeUtf8 };
  return decodeShiftJis(bytes) ?? decodeWindows1252(bytes);
}

function decodeWindows1252(bytes: Buffer): Decoded {
  const text = bytes
    .toString("latin1")
    .replace(/[\x80-\x9f]/g, (character) => WINDOWS_1252_HIGH.charAt(character.charCodeAt(0) - FIRST_HIGH_BYTE));
  return { text, encode: encodeWindows1252 };
}

function encodeWindows1252(text: string): Buffer | undefined {
  const latin1 = text.replace(/[^\0-\xff]/g, (character) => {
    const index = WINDOWS_1252_HIGH.indexOf(character);
    return index < 0 ? character : String.fromCharCode(FIRST_HIGH_BYTE + index);
  });
  return /[^\0-\xff]/.test(latin1) ? undefined : Buffer.from(latin1, "latin1");
}

/** Shift JIS uses the byte of a backslash inside common characters, so reading it byte by byte would break strings. */
function decodeShiftJis(bytes: Buffer): Decoded | undefined {
  let text: string;
  try {
    text = new TextDecoder("shift_jis", { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
  // Western text often happens to be valid Shift JIS too, but it does not spell kana.
  if (!/[\u3041-\u30ff]/.test(text)) return undefined;

  const bytesOf = new Map<string, number[]>();
  let offset = 0;
  for (const character of text) {
    const lead = bytes[offset] ?? 0;
    const length = lead > 0x80 && (lead < 0xa0 || lead > 0xdf) ? 2 : 1;
    if (lead >= FIRST_HIGH_BYTE) bytesOf.set(character, [...bytes.subarray(offset, offset + length)]);
    offset += length;
  }
  const encode = (changed: string): Buffer | undefined => {
    const encoded = [...changed].flatMap((each) => (each < "\x80" ? each.charCodeAt(0) : (bytesOf.get(each) ?? -1)));
    return encoded.includes(-1) ? undefined : Buffer.from(encoded);
  };
  // A few characters have two spellings, and a file that uses both would not survive a fix.
  return encode(text)?.equals(bytes) ? { text, encode } : undefined;
}
