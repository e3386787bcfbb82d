import { inflateSync } from 'node:zlib';

/** Red, green and blue in a picture from `encodePng`; by default, in its middle. */
export function pixelAt(png, x = png.readUInt32BE(16) / 2 - 1, y = png.readUInt32BE(20) / 2) {
  const rows = inflateSync(png.subarray(png.indexOf('IDAT') + 4));
  const row = rows.subarray(y * (3 * png.readUInt32BE(16) + 1) + 1).subarray(0, 3 * (x + 1));
  return [0, 1, 2].map((channel) => row.reduce((sum, byte, i) => (i % 3 === channel ? sum + byte : sum), 0) % 256);
}
