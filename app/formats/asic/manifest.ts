import { utf8, type Bytes } from '../../common/bytes.js';
import { escapeMarkup } from '../../common/text.js';
import { withXml } from '../../xml/document.js';
import { MEDIA_TYPES, type Container } from './container.js';

const NAMESPACE = 'urn:oasis:names:tc:opendocument:xmlns:manifest:1.0';

/** The media types that META-INF/manifest.xml gives, by file name. Nothing signs them. Throws when it is malformed. */
export async function readManifest({ manifest }: Container): Promise<Map<string, string>> {
  if (!manifest) return new Map();
  return withXml(await manifest.read('xmlBytes'), manifest.name, ({ root }) => {
    const entries = root
      .children(NAMESPACE, 'file-entry')
      .map(
        (entry) =>
          [entry.attribute('full-path', NAMESPACE) ?? '/', entry.attribute('media-type', NAMESPACE) ?? ''] as const,
      );
    return new Map(entries.filter(([name]) => !name.endsWith('/')));
  });
}

export function writeManifest(mediaTypes: ReadonlyMap<string, string>): Bytes {
  const entries = [['/', MEDIA_TYPES['asic-e']] as const, ...mediaTypes].map(
    ([name, type]) =>
      `  <manifest:file-entry manifest:full-path="${escapeMarkup(name)}" manifest:media-type="${escapeMarkup(type)}"/>\n`,
  );
  return utf8(
    '<?xml version="1.0" encoding="UTF-8"?>\n' +
      `<manifest:manifest xmlns:manifest="${NAMESPACE}" manifest:version="1.2">\n${entries.join('')}</manifest:manifest>\n`,
  );
}
