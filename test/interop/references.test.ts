/** Reference processing beside the JDK's, which is Apache Santuario's and so DSS's, for chains of transforms. */
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { writeReferenceOctets } from '../../app/xmldsig/references.js';
import { noExternalData } from '../../app/common/resolvers.js';
import { findSignatures } from '../../app/xmldsig/signature.js';
import { parseXml } from '../../app/xml/document.js';
import {
  BASE64,
  C14N,
  C14N_11,
  ENVELOPED,
  EXCLUSIVE,
  filter2,
  reference,
  template,
  transform,
  xpath,
} from '../support/xmlsec-templates.js';
import { hasDss } from './support/parties.js';

// Left out, because there the JDK departs from the standards: a second canonicalisation after a filter, a union, a
// filtered attribute, and one xml: attribute on several ancestors.
const ITEM = '<item Id="é-1" p:rate="21"><!--inner--><p:sum>MTAw</p:sum><?pi x?><memo xmlns="" a="1"/></item>';
const DOCUMENTS = {
  plain: (signature) =>
    `<?style x?><!--top--><doc xmlns="urn:d" xmlns:p="urn:p" xmlns:u="urn:u">${ITEM}${signature}</doc><!--end--><?end?>`,
  inherited: (signature) =>
    `<doc xmlns:p="urn:p" xml:lang="cs" xml:id="top" xml:space="preserve"><mid>${ITEM}</mid>${signature}</doc>`,
  enveloping: (signature) => signature.replace('</ds:Signature>', `<ds:Object xmlns:p="urn:p">${ITEM}</ds:Object>$&`),
  around: (signature) => `<doc xmlns:p="urn:p">${ITEM.replace('<memo', `${signature}$&`)}</doc>`,
  'odd namespace': (signature) => `<doc xmlns:p="urn:škoda a|b" xmlns:u="C:\\schemas\\u">${ITEM}${signature}</doc>`,
  'relative namespace': (signature) => `<doc xmlns:p="urn:p" xmlns:u="invoice">${ITEM}${signature}</doc>`,
};
const URIS = ['', '#é-1', '#xpointer(/)', "#xpointer(id('é-1'))"];
const FILTERS = {
  none: '',
  enveloped: ENVELOPED,
  'enveloped twice': ENVELOPED + ENVELOPED,
  outside: xpath('not(ancestor-or-self::ds:Signature)'),
  'without prefix': xpath("not(ancestor-or-self::*[local-name()='Signature' and namespace-uri()!=''])"),
  within: xpath("ancestor-or-self::*[@Id='é-1']"),
  'always true': xpath('/*'),
  subtract: filter2(['subtract', 'here()/ancestor::ds:Signature[1]']),
  intersect: filter2(['intersect', "//*[@Id='é-1']"]),
  'on a copy': transform(C14N) + xpath('not(ancestor-or-self::ds:Signature)'),
};
const ENDINGS = {
  none: '',
  '1.0 with comments': transform(`${C14N}#WithComments`),
  1.1: transform(C14N_11),
  exclusive: transform(EXCLUSIVE),
  'exclusive with comments': transform(`${EXCLUSIVE}WithComments`),
  'prefix list': transform(EXCLUSIVE, `<InclusiveNamespaces xmlns="${EXCLUSIVE}" PrefixList=" u  #default "/>`),
  base64: BASE64,
};

const cases = Object.entries(DOCUMENTS).flatMap(([name, document]) =>
  URIS.flatMap((uri) =>
    Object.entries(FILTERS).flatMap(([filter, first]) =>
      Object.entries(ENDINGS).map(([ending, last]) => {
        const signature = template(reference(uri, ...[first + last].filter(Boolean))).replace(
          /<ds:KeyInfo>.*KeyInfo>/,
          '',
        );
        return { name, uri, filter, ending, xml: Buffer.from(document(signature)) };
      }),
    ),
  ),
);

async function ourOctets(xml) {
  const document = await parseXml(xml, 'a.xml', undefined, 'verifying');
  const chunks = [];
  try {
    const [first] = findSignatures(document)[0].references;
    await writeReferenceOctets(first, noExternalData, (chunk) => chunks.push(Buffer.from(chunk)));
    return String(Buffer.concat(chunks));
  } catch ({ code }) {
    return code;
  } finally {
    document.dispose();
  }
}

test.skipIf(!hasDss)('digests what the JDK digests, wherever it does not refuse', { timeout: 120_000 }, async () => {
  const input = cases.map(({ xml }) => xml.toString('base64')).join('\n');
  const program = fileURLToPath(new URL('jdk/Digests.java', import.meta.url));
  const lines = execFileSync('java', [program], { input, encoding: 'utf8', maxBuffer: 1 << 26 }).split(/\r?\n/);
  const compared = [];
  for (const [index, { xml, ...each }] of cases.entries()) {
    const theirs = String(Buffer.from(lines[index], 'base64'));
    if (lines[index] !== '-') compared.push({ ...each, theirs, ours: await ourOctets(xml) });
  }
  // Where a filter leaves out single tags, libxml2 writes the rest, and it takes only absolute URIs as namespaces.
  const isKnownGap = ({ name, filter, ours }) =>
    name.endsWith('namespace') && filter === 'within' && ours.startsWith('ERR_XML');
  expect(compared.length).toBeGreaterThan(1300);
  expect(compared.filter((each) => each.ours !== each.theirs && !isKnownGap(each))).toEqual([]);
});
