import { toBase64 } from '../../common/bytes.js';
import { message, type Message } from '../../messages/message.js';
import type { Certificate } from '../../pki/certificate.js';
import { withXml, type XmlElement } from '../../xml/document.js';
import { XML_NAMESPACE } from '../../xml/nodes.js';
import { ADDITIONAL_TYPES, assertBase64, below, listError, textBelow, timeBelow, TSL } from './elements.js';
import { listSigner } from './list-signature.js';
import type { ListPointer, TrustedList } from './model.js';
import { certificatesBelow, readService } from './read-service.js';

const VERSIONS = ['5', '6'];
const KINDS: ReadonlyMap<string, TrustedList['kind']> = new Map([
  ['http://uri.etsi.org/TrstSvc/TrustedList/TSLType/EUlistofthelists', 'list-of-lists'],
  ['http://uri.etsi.org/TrstSvc/TrustedList/TSLType/EUgeneric', 'member-state'],
]);

export interface SignedList {
  readonly list: TrustedList;
  /** Its signature over the whole list is intact. Whether it may sign the list is for the caller to judge. */
  readonly signer: Certificate;
}

export function readTrustedList(
  bytes: Uint8Array,
  name: string | Message = message('trust.list.name'),
): Promise<SignedList> {
  return withXml(bytes, name, async ({ root }) => {
    const scheme = root.child(TSL, 'SchemeInformation');
    if (!root.is(TSL, 'TrustServiceStatusList') || !scheme) throw listError(message('trust.list.not-a-list'));
    const version = textBelow(scheme, 'TSLVersionIdentifier');
    if (!VERSIONS.includes(version)) throw listError(message('trust.list.version', { version }));
    const sequenceNumber = Number.parseInt(textBelow(scheme, 'TSLSequenceNumber'));
    if (Number.isNaN(sequenceNumber)) throw listError(message('trust.list.no-sequence-number'));
    const signer = await listSigner(root);
    root.descendants(TSL, 'X509Certificate').forEach(assertBase64);
    const list: TrustedList = {
      territory: textBelow(scheme, 'SchemeTerritory'),
      kind: KINDS.get(textBelow(scheme, 'TSLType')) ?? 'other',
      sequenceNumber,
      issuedAt: timeBelow(scheme, 'ListIssueDateTime'),
      nextUpdate: textBelow(scheme, 'NextUpdate/dateTime') ? timeBelow(scheme, 'NextUpdate/dateTime') : null,
      informationUris: below(scheme, 'SchemeInformationURI/URI').map((uri) => uri.text.trim()),
      pointers: below(scheme, 'PointersToOtherTSL/OtherTSLPointer').flatMap(readPointer),
      services: below(root, 'TrustServiceProviderList/TrustServiceProvider').flatMap((provider) => {
        const providerName = english(below(provider, 'TSPInformation/TSPName/Name'));
        return below(provider, 'TSPServices/TSPService').map((service) => readService(service, providerName));
      }),
    };
    return { list, signer };
  });
}

function readPointer(pointer: XmlElement): ListPointer[] {
  const facts = below(pointer, 'AdditionalInformation/OtherInformation');
  // Some states publish a PDF too.
  const types = facts.flatMap((fact) => fact.children(ADDITIONAL_TYPES, 'MimeType'));
  if (types.some((type) => !type.text.includes('xml'))) return [];
  const signers = certificatesBelow(pointer, 'ServiceDigitalIdentities/ServiceDigitalIdentity');
  return [
    {
      territory: facts.map((fact) => textBelow(fact, 'SchemeTerritory')).find(Boolean) ?? '',
      url: textBelow(pointer, 'TSLLocation'),
      signers: signers.map(({ der }) => toBase64(der)),
    },
  ];
}

function english(names: readonly XmlElement[]): string {
  return (
    (names.find((name) => name.attribute('lang', XML_NAMESPACE)?.toLowerCase() === 'en') ?? names[0])?.text.trim() ?? ''
  );
}
