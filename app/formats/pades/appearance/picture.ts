/** A PNG or JPEG file as an image of a PDF (ISO 32000-2, 8.9), in forms that every part of PDF/A allows. */
import { PNG } from 'pngjs';
import { asBuffer } from '../../../common/bytes.js';
import { SealwrightError } from '../../../common/errors.js';
import { enforceLimit } from '../../../common/limits.js';
import { openSource, type Input } from '../../../common/source.js';
import { message } from '../../../messages/message.js';
import { compressedStream, dictionary, name, NewStream, type NewValue } from '../../../pdf/write-objects.js';

export type Matrix = readonly [number, number, number, number, number, number];

export interface Picture {
  readonly image: NewStream;
  /** Its width over its height, once it is upright. */
  readonly aspect: number;
  /** Turns the unit square so that the picture is upright in it. */
  readonly upright: Matrix;
}

// Calibrated colours suit any output intent, and the lack of one. These are close to sRGB.
const WhitePoint = [0.9505, 1, 1.089];
const SRGB_PRIMARIES = [0.4124, 0.2126, 0.0193, 0.3576, 0.7152, 0.1192, 0.1805, 0.0722, 0.9505];
export const GREY: NewValue = [name('CalGray'), dictionary({ WhitePoint, Gamma: 2.2 })];
const COLOUR: NewValue = [name('CalRGB'), dictionary({ WhitePoint, Gamma: [2.2, 2.2, 2.2], Matrix: SRGB_PRIMARIES })];

/** For Exif's orientations 1 to 8. The last four swap width and height. */
const ORIENTATIONS: readonly Matrix[] = [
  [1, 0, 0, 1, 0, 0],
  [-1, 0, 0, 1, 1, 0],
  [-1, 0, 0, -1, 1, 1],
  [1, 0, 0, -1, 0, 1],
  [0, -1, -1, 0, 1, 1],
  [0, -1, 1, 0, 0, 1],
  [0, 1, 1, 0, 0, 0],
  [0, 1, -1, 0, 1, 0],
];

export async function readPicture(input: Input): Promise<Picture> {
  const source = await openSource(input);
  const bytes = asBuffer(await source.read('pictureBytes'));
  const start = bytes.toString('latin1', 0, 8);
  const read = start === '\x89PNG\r\n\x1a\n' ? readPng : start.startsWith('\xff\xd8\xff') && readJpeg;
  if (!read) throw new SealwrightError('ERR_PICTURE', message('appearance.picture.unknown', { name: source.name }));
  try {
    return read(bytes, source.name);
  } catch (cause) {
    if (cause instanceof SealwrightError) throw cause;
    throw new SealwrightError('ERR_PICTURE', message('appearance.picture.damaged', { name: source.name }), { cause });
  }
}

function imageEntries(width: number, height: number): Record<string, NewValue> {
  if (width === 0 || height === 0) throw new RangeError('The picture has no area.');
  enforceLimit('picturePixels', width * height);
  return { Type: name('XObject'), Subtype: name('Image'), Width: width, Height: height };
}

/** PDF/A-1 forbids transparency, so a pixel is either left out by a stencil or blended with white paper. */
function readPng(bytes: Buffer): Picture {
  const entries = imageEntries(bytes.readUInt32BE(16), bytes.readUInt32BE(20));
  const { width, height, data } = PNG.sync.read(bytes);
  const colours = new Uint8Array(width * height * 3);
  const rowBytes = Math.ceil(width / 8);
  const leftOut = new Uint8Array(rowBytes * height);
  for (let pixel = 0; pixel < width * height; pixel++) {
    const opacity = data[pixel * 4 + 3]! / 255;
    for (let channel = 0; channel < 3; channel++) {
      colours[pixel * 3 + channel] = Math.round(data[pixel * 4 + channel]! * opacity + 255 * (1 - opacity));
    }
    if (opacity > 0) continue;
    const [row, column] = [Math.floor(pixel / width), pixel % width];
    leftOut[row * rowBytes + (column >> 3)]! |= 0x80 >> (column % 8);
  }
  const Mask = leftOut.some(Boolean)
    ? compressedStream({ ...entries, ImageMask: true, BitsPerComponent: 1 }, leftOut)
    : undefined;
  const image = compressedStream({ ...entries, ColorSpace: COLOUR, BitsPerComponent: 8, Mask }, colours);
  return { image, aspect: width / height, upright: ORIENTATIONS[0]! };
}

const JPEG = { application1: 0xe1, startOfScan: 0xda, fill: 0xff, baseline: 0xc0, progressive: 0xc2 } as const;

/** A PDF holds a JPEG file as it is, so only its headers are read (ITU-T T.81, B.2). */
function readJpeg(bytes: Buffer, fileName: string): Picture {
  let frame: Buffer | undefined;
  let orientation = 1;
  for (let at = 2; bytes.readUInt8(at + 1) !== JPEG.startOfScan;) {
    if (bytes[at] !== JPEG.fill) throw new RangeError('A marker is missing.');
    const marker = bytes[at + 1]!;
    if (marker === JPEG.fill) {
      at += 1;
      continue;
    }
    const end = at + 2 + bytes.readUInt16BE(at + 2);
    const segment = bytes.subarray(at + 4, end);
    if (marker >= JPEG.baseline && marker <= JPEG.progressive) frame = segment;
    if (marker === JPEG.application1) orientation = exifOrientation(segment) ?? orientation;
    at = end;
  }
  const ColorSpace = { 1: GREY, 3: COLOUR }[frame?.[5] ?? 0];
  if (!frame || frame[0] !== 8 || !ColorSpace) {
    throw new SealwrightError('ERR_PICTURE', message('appearance.picture.unusual-jpeg', { name: fileName }));
  }
  const [height, width] = [frame.readUInt16BE(1), frame.readUInt16BE(3)];
  const entries = { ...imageEntries(width, height), ColorSpace, BitsPerComponent: 8, Filter: name('DCTDecode') };
  const aspect = orientation > 4 ? height / width : width / height;
  return { image: new NewStream(dictionary(entries), bytes), aspect, upright: ORIENTATIONS[orientation - 1]! };
}

const ORIENTATION_TAG = 0x0112;

/** Phones store a photograph as the sensor saw it, and note here how to turn it. */
function exifOrientation(segment: Buffer): number | undefined {
  if (segment.toString('latin1', 0, 6) !== 'Exif\0\0' || segment.length < 16) return undefined;
  const tiff = new DataView(segment.buffer, segment.byteOffset + 6, segment.length - 6);
  const isLittleEndian = tiff.getUint8(0) === 0x49;
  const directory = tiff.getUint32(4, isLittleEndian);
  if (directory + 2 > tiff.byteLength) return undefined;
  const end = Math.min(directory + 2 + 12 * tiff.getUint16(directory, isLittleEndian), tiff.byteLength);
  for (let entry = directory + 2; entry + 12 <= end; entry += 12) {
    if (tiff.getUint16(entry, isLittleEndian) !== ORIENTATION_TAG) continue;
    const orientation = tiff.getUint16(entry + 8, isLittleEndian);
    return orientation >= 1 && orientation <= ORIENTATIONS.length ? orientation : undefined;
  }
  return undefined;
}
