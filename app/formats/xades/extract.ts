/** The content that XML signatures hold or stand beside: ds:Object elements, DigiDoc's files and their like. */
import { collect, toHex, utf8, asBuffer, type Bytes } from '../../common/bytes.js';
import { enforceLimit } from '../../common/limits.js';
import { extensionOfMediaType, mediaTypeByName, XML_MEDIA_TYPE } from '../../common/media-types.js';
import { noExternalData } from '../../common/resolvers.js';
import { memorySource, type Source } from '../../common/source.js';
import { keyOf, type Message } from '../../messages/message.js';
import { coversOnlySignatures, isReadable, numberParts, type SignedFile } from '../../signature/model.js';
import type { ReadRequest } from '../../signature/reading.js';
import { digest } from '../../webcrypto/digest.js';
import { writeCanonical } from '../../xml/c14n.js';
import { withXml, type XmlElement } from '../../xml/document.js';
import { subtree } from '../../xml/node-set.js';
import { isDataFile } from '../../xmldsig/digidoc.js';
import { DSIG, isXadesNamespace } from '../../xmldsig/namespaces.js';
import { selectsNothing } from '../../xmldsig/reference-data.js';
import { statusOfError, writeReferenceOctets, type ReferenceResult } from '../../xmldsig/references.js';
import { base64Decoder } from '../../xmldsig/transforms.js';
import type { FollowedXades } from './read/coverage.js';
import { countersignedBy, dataReferences, isToEmptyFile, manifestsOf } from './read/data-references.js';
import { readSignatures, withDocuments } from './read/documents.js';
import { xadesPath } from './read/properties.js';

const FILE_NAME = /^[^\n]{1,200}\.[a-z][a-z\d]{0,7}$/i;

interface Unwrapped {
  readonly bytes: Bytes;
  readonly isXml: boolean;
}

/** Undefined when the document has no signature. */
export function listEnclosed(request: ReadRequest): Promise<{ files: Source[]; leftOut: Message[] } | undefined> {
  const { source } = request;
  return withDocuments([{ source, entry: undefined, name: source.name }], async (documents) => {
    const context = { resolver: noExternalData, containerContent: undefined, partOf: numberParts() };
    const { signatures, followed } = await readSignatures(documents, request, context);
    // Several signers of one file give it once.
    const files = new Map<string, Source>();
    let size = 0;
    for (const xades of followed.values()) {
      for (const result of [...dataReferences(xades), ...xades.manifestEntries]) {
        const element = enclosedElementOf(result, xades);
        const content = element && (await contentOf(result, element));
        if (!content) continue;
        const key = `${element.pointer} ${toHex(digest('SHA-256', content.bytes))}`;
        if (files.has(key)) continue;
        enforceLimit('xmlBytes', (size += content.bytes.length));
        const stated = statedName(result, element, xades);
        // Markup is not to be saved under the name of a file that it may wrap.
        const fits = stated !== undefined && (!content.isXml || mediaTypeByName(stated) === XML_MEDIA_TYPE);
        const name = fits ? stated : nameAfter(source, element, content);
        files.set(key, memorySource(name, content.bytes));
      }
    }
    return { files: [...files.values()], leftOut: leftOutByAll(signatures) };
  });
}

/** The element with the signed content, unless that is the document itself, a signature's own part or a mere digest. */
function enclosedElementOf(result: ReferenceResult, { signature }: FollowedXades): XmlElement | undefined {
  const { target, status } = result;
  if (target?.kind !== 'element' || (status !== 'intact' && status !== 'changed')) return undefined;
  const { element } = target;
  if (element.contains(signature.element) || countersignedBy(result) || manifestsOf(result).length > 0)
    return undefined;
  if (selectsNothing(target) && !isToEmptyFile(result)) return undefined;
  if (isDataFile(element) && !element.attribute('ContentType')?.startsWith('EMBEDDED')) return undefined;
  const held = element.is(DSIG, 'Object') ? element.children() : [element];
  const isAboutSignature = (each: XmlElement): boolean =>
    isXadesNamespace(each.namespace) || (each.namespace === DSIG && each.localName !== 'Signature');
  return held.some(isAboutSignature) ? undefined : element;
}

/** Made from the very octets that the reference digests, so nothing comes out that a transform left unsigned. */
async function contentOf({ reference, target }: ReferenceResult, element: XmlElement): Promise<Unwrapped> {
  const chunks: Buffer[] = [];
  await writeReferenceOctets(reference, noExternalData, (chunk) => chunks.push(Buffer.from(chunk)));
  const octets = Buffer.concat(chunks);
  if (target?.kind === 'element' && target.signed?.textOnly) return { bytes: octets, isXml: false };
  const unwrapped = await parsed(octets, (root) => {
    const isWhole = root.is(element.namespace, element.localName);
    return isWhole && (isDataFile(element) || isWrapper(root)) ? unwrap(root, octets) : { bytes: octets, isXml: true };
  });
  return unwrapped ?? { bytes: octets, isXml: false };
}

/** AutoFirma puts a file beside its signature in a CONTENT element, and others in one that states an encoding. */
const isWrapper = (element: XmlElement): boolean =>
  element.is(DSIG, 'Object') || element.is('', 'CONTENT') || isBase64(element);

const isBase64 = ({ attributes }: XmlElement): boolean =>
  attributes.some(({ localName, value }) => /^(?:encoding|ContentType)$/i.test(localName) && /base64$/i.test(value));

/** `canonical` is the wrapper's own form. */
async function unwrap(wrapper: XmlElement, canonical: Bytes): Promise<Unwrapped> {
  const [child, second] = wrapper.children();
  if (!child) {
    const text = utf8(wrapper.text);
    return { bytes: isBase64(wrapper) ? decodeBase64(text) : text, isXml: false };
  }
  const hasLooseText = wrapper.looseNodes.some((node) => wrapper.document.tree.isNonBlankText(node));
  if (second || hasLooseText) return { bytes: canonical, isXml: true };
  // What lies between the tags keeps a style sheet's instruction, but loses the namespaces that it inherits.
  const inside = betweenTags(canonical);
  const inheritsLittle = [...wrapper.namespaces().values()].every((uri) => uri === DSIG || uri === wrapper.namespace);
  if (inheritsLittle && (await parsed(inside, (root) => root.namespace === child.namespace))) {
    return { bytes: inside, isXml: true };
  }
  const nodes = subtree(child.document.tree, child.pointer, true);
  return { bytes: collect((sink) => writeCanonical(nodes, { kind: 'c14n-1.0', comments: true }, sink)), isXml: true };
}

/** The canonical form has every attribute's value in double quotes, and ends with the end tag. */
function betweenTags(canonical: Bytes): Bytes {
  const bytes = asBuffer(canonical);
  let position = 0;
  for (let isQuoted = false; position < bytes.length; position++) {
    const character = String.fromCharCode(bytes[position]!);
    if (character === '"') isQuoted = !isQuoted;
    else if (character === '>' && !isQuoted) break;
  }
  return bytes.subarray(position + 1, bytes.lastIndexOf('</'));
}

function decodeBase64(text: Uint8Array): Bytes {
  return collect((sink) => {
    const decoder = base64Decoder(sink);
    decoder.write(text);
    decoder.end();
  });
}

/** Undefined when the bytes are no XML, or do not hold what they claim to. */
async function parsed<T>(bytes: Bytes, read: (root: XmlElement) => T | Promise<T>): Promise<T | undefined> {
  try {
    return await withXml(bytes, '', ({ root }) => read(root));
  } catch (error) {
    if (!statusOfError(error)) throw error;
    return undefined;
  }
}

/** XAdES has no place for a file's name, so signers put it into the description. */
function statedName({ reference }: ReferenceResult, element: XmlElement, xades: FollowedXades): string | undefined {
  if (isDataFile(element)) return element.attribute('Filename') || undefined;
  const formats = xadesPath(xades.properties?.signed, 'SignedDataObjectProperties', 'DataObjectFormat');
  const format = formats.find((each) => each.attribute('ObjectReference') === `#${reference.id}`);
  const description = xadesPath(format, 'Description')[0]?.text.trim();
  return description !== undefined && FILE_NAME.test(description) ? description : undefined;
}

function nameAfter(file: Source, element: XmlElement, content: Unwrapped): string {
  const stem = file.name.replace(/(?:\.(?:signed|xades))?\.(?:xml|xsig|xades)$/i, '');
  const extension = extensionByContent(content) ?? extensionOfMediaType(element.attribute('MimeType') ?? '') ?? 'bin';
  return stem !== file.name && stem.toLowerCase().endsWith(`.${extension}`) ? stem : `${stem}.content.${extension}`;
}

function extensionByContent({ bytes, isXml }: Unwrapped): string | undefined {
  const start = asBuffer(bytes).toString('latin1', 0, 8);
  if (isXml || /^(?:\xef\xbb\xbf)?<\?xml/.test(start)) return 'xml';
  return start.startsWith('%PDF-') ? 'pdf' : undefined;
}

function leftOutByAll(signatures: SignedFile['signatures']): Message[] {
  const [first = [], ...others] = signatures
    .filter(isReadable)
    .filter(({ coverage }) => !coversOnlySignatures(coverage.covered))
    .map(({ coverage }) => coverage.uncovered);
  const keys = others.map((uncovered) => new Set(uncovered.map(keyOf)));
  return first.filter((item) => keys.every((each) => each.has(keyOf(item))));
}
