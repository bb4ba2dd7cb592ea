/** Trusted lists for tests, signed by xmlsec1. */
import { execFileSync } from 'node:child_process';
import { temporaryFile } from './files.js';
import { days } from './pki.js';

const SVC = 'http://uri.etsi.org/TrstSvc';
const identity = (holder) =>
  `<ServiceDigitalIdentity><DigitalId><X509Certificate>${Buffer.from(holder.der).toString('base64')}</X509Certificate></DigitalId></ServiceDigitalIdentity>`;

function period(
  { type = 'CA/QC', status = 'granted', from = days(-1000), purposes = ['ForeSignatures'], rules = [], extra = '' },
  holder,
) {
  const purpose = (name) =>
    `<AdditionalServiceInformation><URI>${SVC}/TrustedList/SvcInfoExt/${name}</URI></AdditionalServiceInformation>`;
  const rule = ([qualifier, criteria]) => `<q:Qualifications><q:QualificationElement>
    <q:Qualifiers><q:Qualifier uri="${SVC}/TrustedList/SvcInfoExt/${qualifier}"/></q:Qualifiers>${criteria}
    </q:QualificationElement></q:Qualifications>`;
  const extensions = [...purposes.map(purpose), ...rules.map(rule), extra].filter(Boolean);
  return `<ServiceTypeIdentifier>${SVC}/Svctype/${type}</ServiceTypeIdentifier>${holder ? identity(holder) : ''}
    <ServiceStatus>${SVC}/TrustedList/Svcstatus/${status}</ServiceStatus>
    <StatusStartingTime>${from.toISOString()}</StatusStartingTime>
    <ServiceInformationExtensions>${extensions.map((each) => `<Extension Critical="true">${each}</Extension>`).join('')}</ServiceInformationExtensions>`;
}

export const providerXml = (services) => `<TrustServiceProviderList><TrustServiceProvider>
  <TSPInformation><TSPName><Name xml:lang="et">Testteenus</Name><Name xml:lang="en">Test Provider</Name></TSPName></TSPInformation>
  <TSPServices>${services
    .map(
      ({ holder, history = [], ...now }) => `<TSPService><ServiceInformation>${period(now, holder)}</ServiceInformation>
      <ServiceHistory>${history.map((each) => `<ServiceHistoryInstance>${period(each)}</ServiceHistoryInstance>`).join('')}</ServiceHistory></TSPService>`,
    )
    .join('')}</TSPServices></TrustServiceProvider></TrustServiceProviderList>`;

const pointer = ({ territory, url, signers, type = 'application/vnd.etsi.tsl+xml' }) => `<OtherTSLPointer>
  <ServiceDigitalIdentities>${signers.map(identity).join('')}</ServiceDigitalIdentities><TSLLocation>${url}</TSLLocation>
  <AdditionalInformation><OtherInformation><SchemeTerritory>${territory}</SchemeTerritory></OtherInformation>
  <OtherInformation><a:MimeType>${type}</a:MimeType></OtherInformation></AdditionalInformation></OtherTSLPointer>`;

const LIST_TRANSFORMS = `<ds:Transform Algorithm="http://www.w3.org/2000/09/xmldsig#enveloped-signature"/>
<ds:Transform Algorithm="http://www.w3.org/2001/10/xml-exc-c14n#"/>`;

/** `services` are `{ holder, type, status, from, purposes, rules, history }`; `pointers` are `{ territory, url, signers }`. */
export function trustedList({
  signer,
  territory = 'EE',
  type = territory === 'EU' ? 'EUlistofthelists' : 'EUgeneric',
  version = 6,
  sequence = 1,
  nextUpdate = days(90),
  services = [],
  pointers = [],
  pivots = [],
  signedPart = '',
  transforms = LIST_TRANSFORMS,
  method = 'ecdsa-sha256',
  edit = (template) => template,
}) {
  const xml = `<?xml version="1.0" encoding="UTF-8"?>
<TrustServiceStatusList xmlns="http://uri.etsi.org/02231/v2#" xmlns:a="http://uri.etsi.org/02231/v2/additionaltypes#"
  xmlns:q="${SVC}/SvcInfoExt/eSigDir-1999-93-EC-TrustedList/#" xmlns:x="http://uri.etsi.org/01903/v1.3.2#">
<SchemeInformation xml:id="scheme"><TSLVersionIdentifier>${version}</TSLVersionIdentifier><TSLSequenceNumber>${sequence}</TSLSequenceNumber>
<TSLType>${SVC}/TrustedList/TSLType/${type}</TSLType>
<SchemeInformationURI>${pivots.map((url) => `<URI>${url}</URI>`).join('')}</SchemeInformationURI>
<SchemeTerritory>${territory}</SchemeTerritory><PointersToOtherTSL>${pointers.map(pointer).join('')}</PointersToOtherTSL>
<ListIssueDateTime>${days(-1).toISOString()}</ListIssueDateTime><NextUpdate><dateTime>${nextUpdate.toISOString()}</dateTime></NextUpdate>
</SchemeInformation>${providerXml(services)}
<ds:Signature xmlns:ds="http://www.w3.org/2000/09/xmldsig#"><ds:SignedInfo>
<ds:CanonicalizationMethod Algorithm="http://www.w3.org/2001/10/xml-exc-c14n#"/>
<ds:SignatureMethod Algorithm="http://www.w3.org/2001/04/xmldsig-more#${method}"/>
<ds:Reference URI="${signedPart}"><ds:Transforms>${transforms}</ds:Transforms>
<ds:DigestMethod Algorithm="http://www.w3.org/2001/04/xmlenc#sha256"/><ds:DigestValue/></ds:Reference></ds:SignedInfo>
<ds:SignatureValue/><ds:KeyInfo><ds:X509Data/></ds:KeyInfo></ds:Signature></TrustServiceStatusList>`;
  const key = `${signer.keyFile()},${signer.certificateFile()}`;
  return execFileSync(
    'xmlsec1',
    ['--sign', '--id-attr:Id', 'TrustServiceStatusList', '--privkey-pem', key, temporaryFile('list.xml', edit(xml))],
    {
      encoding: 'utf8',
      maxBuffer: 1e8,
    },
  );
}
