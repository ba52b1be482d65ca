/** Finds the metadata streams inside a PE file (ECMA-335 II.24 and II.25). */
import { ByteReader, MetadataError } from "./bytes.ts";

export interface MetadataStreams {
  readonly tables: ByteReader;
  readonly strings: ByteReader;
  readonly blobs: ByteReader;
}

interface Section {
  readonly address: number;
  readonly size: number;
  readonly fileOffset: number;
}

const DOS_SIGNATURE = 0x5a4d;
const PE_SIGNATURE = 0x4550;
const PE_OFFSET_FIELD = 0x3c;
const PE32_PLUS = 0x20b;
const CLI_DIRECTORY = 14;
const METADATA_SIGNATURE = 0x424a5342;

export function readStreams(bytes: Uint8Array): MetadataStreams {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const metadata = findMetadata(new ByteReader(view, 0, bytes.byteLength, "the file"));
  if (metadata.u32() !== METADATA_SIGNATURE) throw metadata.malformed();
  const versionLength = metadata.skip(8).u32();
  const streamCount = metadata.skip(versionLength + 2).u16();

  const streams = new Map<string, ByteReader>();
  for (let index = 0; index < streamCount; index++) {
    const offset = metadata.u32();
    const size = metadata.u32();
    const name = metadata.zeroTerminated();
    const nextHeader = (metadata.position + 3) & ~3;
    streams.set(name, metadata.seek(offset).take(size, "a metadata stream"));
    metadata.seek(nextHeader);
  }
  const tables = streams.get("#~") ?? streams.get("#-");
  const strings = streams.get("#Strings");
  const blobs = streams.get("#Blob");
  if (tables === undefined || strings === undefined || blobs === undefined) {
    throw new MetadataError("a metadata stream is missing");
  }
  return { tables, strings, blobs };
}

function findMetadata(file: ByteReader): ByteReader {
  if (
    file.length < 2 ||
    file.u16() !== DOS_SIGNATURE ||
    file.seek(file.seek(PE_OFFSET_FIELD).u32()).u32() !== PE_SIGNATURE
  ) {
    throw new MetadataError("the file is not a .NET assembly");
  }
  const sectionCount = file.skip(2).u16();
  const optionalHeaderSize = file.skip(12).u16();
  const optionalHeader = file.skip(2).take(optionalHeaderSize, "the PE header");
  const sections: Section[] = [];
  for (let index = 0; index < sectionCount; index++) {
    sections.push({ address: file.skip(12).u32(), size: file.u32(), fileOffset: file.u32() });
    file.skip(16);
  }

  const directoryCount = optionalHeader.seek(optionalHeader.u16() === PE32_PLUS ? 108 : 92).u32();
  const cliAddress = directoryCount > CLI_DIRECTORY ? optionalHeader.skip(CLI_DIRECTORY * 8).u32() : 0;
  if (cliAddress === 0) throw new MetadataError("the file is a native library, not a .NET assembly");
  const metadataAddress = file.seek(fileOffsetOf(cliAddress, sections) + 8).u32();
  const metadataSize = file.u32();
  return file.seek(fileOffsetOf(metadataAddress, sections)).take(metadataSize, "the metadata");
}

function fileOffsetOf(address: number, sections: readonly Section[]): number {
  const section = sections.find((each) => address >= each.address && address < each.address + each.size);
  if (section === undefined) throw new MetadataError("the metadata lies outside the file's sections");
  return section.fileOffset + address - section.address;
}
