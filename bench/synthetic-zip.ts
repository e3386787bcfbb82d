import { crc32, deflateRawSync } from 'node:zlib';

/** An entry that is deflated already, with the size that the archive is to state for it. */
export interface PackedEntry {
  packed: Buffer;
  size: number;
  checksum?: number;
  isLink?: boolean;
}

const words = (...values: number[]): Buffer => Buffer.from(Uint32Array.from(values).buffer);

export const packEntry = (bytes: Uint8Array): PackedEntry => ({
  packed: deflateRawSync(bytes),
  size: bytes.length,
  checksum: crc32(bytes),
});

/** A zip archive of deflated files, by name. Unlike a zip library, it takes any name and any stated size. */
export function zipOf(files: Record<string, Uint8Array | PackedEntry>): Buffer {
  const [bodies, directory]: Buffer[][] = [[], []];
  let offset = 0;
  for (const [text, content] of Object.entries(files)) {
    const { packed, size, checksum = 0, isLink } = 'packed' in content ? content : packEntry(content);
    const name = Buffer.from(text);
    // Version 2.0, UTF-8 names, deflate and no date; then checksum, sizes and the name's length.
    const entry = Buffer.concat([
      Buffer.from('14000008080000000000', 'hex'),
      words(checksum, packed.length, size, name.length),
    ]);
    const mode = isLink ? 0o120777 : 0o100600;
    directory.push(words(0x02014b50), Buffer.of(20, 3), entry, Buffer.alloc(6), words(mode << 16, offset), name);
    bodies.push(words(0x04034b50), entry, name, packed);
    offset += 4 + entry.length + name.length + packed.length;
  }
  const listing = Buffer.concat(directory);
  const end = words(0x06054b50, 0, 0x10001 * Object.keys(files).length, listing.length, offset);
  return Buffer.concat([...bodies, listing, end, Buffer.alloc(2)]);
}
