import { extname } from 'node:path';

export const XML_MEDIA_TYPE = 'text/xml';
export const UNKNOWN_MEDIA_TYPE = 'application/octet-stream';

const OFFICE = 'application/vnd.openxmlformats-officedocument';
const OPEN_DOCUMENT = 'application/vnd.oasis.opendocument';

const EXTENSIONS: Readonly<Record<string, readonly string[]>> = {
  [XML_MEDIA_TYPE]: ['xml', 'xsd', 'xsl', 'xsig', 'xades'],
  'text/plain': ['txt'],
  'text/csv': ['csv'],
  'text/html': ['html', 'htm'],
  'text/markdown': ['md'],
  'application/json': ['json'],
  'application/pdf': ['pdf'],
  'application/rtf': ['rtf'],
  'application/zip': ['zip'],
  'application/msword': ['doc'],
  'application/vnd.ms-excel': ['xls'],
  'application/vnd.etsi.asic-e+zip': ['asice', 'sce', 'bdoc', 'edoc'],
  'application/vnd.etsi.asic-s+zip': ['asics', 'scs'],
  [`${OFFICE}.wordprocessingml.document`]: ['docx'],
  [`${OFFICE}.spreadsheetml.sheet`]: ['xlsx'],
  [`${OFFICE}.presentationml.presentation`]: ['pptx'],
  [`${OPEN_DOCUMENT}.text`]: ['odt'],
  [`${OPEN_DOCUMENT}.spreadsheet`]: ['ods'],
  [`${OPEN_DOCUMENT}.presentation`]: ['odp'],
  'image/jpeg': ['jpg', 'jpeg'],
  'image/png': ['png'],
  'image/gif': ['gif'],
  'image/tiff': ['tif', 'tiff'],
  'image/webp': ['webp'],
  'image/heic': ['heic'],
  'image/svg+xml': ['svg'],
  'message/rfc822': ['eml'],
};

/** By the name's extension; undefined when it does not tell. */
export function mediaTypeByName(name: string): string | undefined {
  const extension = extname(name).slice(1).toLowerCase();
  return Object.keys(EXTENSIONS).find((type) => EXTENSIONS[type]!.includes(extension));
}

/** Undefined for a type that has no usual extension here. */
export function extensionOfMediaType(mediaType: string): string | undefined {
  const type = mediaType.split(';')[0]!.trim().toLowerCase().replace('application/xml', XML_MEDIA_TYPE);
  return Object.hasOwn(EXTENSIONS, type) ? EXTENSIONS[type]![0] : undefined;
}
