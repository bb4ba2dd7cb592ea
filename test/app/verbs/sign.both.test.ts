import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterEach, beforeAll, describe, expect, test, vi } from 'vitest';
import { planSigning, sign } from '../../../app/verbs/sign.js';
import { verify } from '../../../app/verbs/verify.js';
import { memoryFile, temporaryFile, temporaryFolder } from '../../support/files.js';
import { makeCa } from '../../support/pki.js';
import { CONTRACT, entriesOf, newPath, PDF, signerFor } from '../../support/signing.js';
import { encodeXml } from '../../support/xml-generator.js';
import { makeZip } from '../../support/zip.js';

const ca = makeCa();
const trust = { trust: [ca.certificateFile()], evidence: [ca.crlFile()], offline: true };
const contract = memoryFile('contract.xml', CONTRACT);
const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex');
let signer;

beforeAll(async () => void (signer = await signerFor(ca.issue())));
afterEach(() => void vi.useRealTimers());

async function passing(bytes, detached = []) {
  const report = await verify(memoryFile('signed', bytes), { ...trust, detached });
  expect(report.signatures).toMatchObject([{ indication: 'TOTAL_PASSED', level: 'B', coverage: { complete: true } }]);
  return report.signatures[0];
}

/** Both the plan and the verb refuse, and the key is not used. */
async function expectRefusal(input, options, code) {
  const before = signer.uses;
  await expect(planSigning(input, { ...options, certificate: signer.certificate })).rejects.toMatchObject({ code });
  await expect(sign(input, { ...options, signer })).rejects.toMatchObject({ code });
  expect(signer.uses).toBe(before);
}

describe('an enveloped signature', () => {
  test.each(['UTF-8', 'UTF-8 BOM', 'UTF-16LE', 'UTF-16BE', 'ISO-8859-2', 'windows-1250'])(
    'leaves the bytes of %s alone',
    async (encoding) => {
      const input = encodeXml(
        '<?pi a?>\r\n<a xml:lang="cs">\r\n\tŽluť&#13;<!-- </a> -->\r\n</a >\r\n<!-- x -->',
        encoding,
      );
      const { bytes } = await sign(memoryFile('a.xml', input), { signer, roles: ['Účetní 社長'] });
      const head = input.findIndex((byte, index) => byte !== bytes[index]);
      expect(Buffer.concat([bytes.subarray(0, head), bytes.subarray(head + bytes.length - input.length)])).toEqual(
        input,
      );
      expect((await passing(bytes)).roles).toEqual(['Účetní 社長']);
    },
  );

  test.each([
    ['rsa', {}],
    ['rsa', { padding: 'pss', hash: 'SHA-512' }],
    ['P-384', {}],
    ['brainpoolP256r1', {}],
    ['ed25519', {}],
    ['ed448', {}],
  ])('is made with a %s key %o', async (key, options) => {
    const { bytes, warnings } = await sign(contract, { signer: await signerFor(ca.issue({ key }), options) });
    await passing(bytes);
    expect(warnings).toHaveLength(key.startsWith('ed') ? 1 : 0);
  });

  test('covers a namespace that only a value uses', async () => {
    const changed = String((await sign(contract, { signer })).bytes).replace('urn:example:tax', 'urn:example:none');
    expect((await verify(memoryFile('a.xml', changed), trust)).indication).toBe('TOTAL_FAILED');
  });

  test('goes into the chosen element', async () => {
    const { bytes } = await sign(contract, { signer, parent: "//*[local-name()='Signatures']" });
    expect(String(bytes)).toMatch(/<Signatures><ds:Signature .*<\/ds:Signature><\/Signatures>\n<\/Contract>/s);
    await passing(bytes);
  });

  test('has its own Id and time, however alike the documents', async () => {
    const first = await sign(contract, { signer });
    vi.useFakeTimers({ now: new Date('2031-02-03T04:05:06.789Z'), toFake: ['Date'] });
    const second = await sign(contract, { signer });
    expect(String(second.bytes)).not.toContain(first.signatureIds[0]);
    expect(String(second.bytes)).toContain('>2031-02-03T04:05:06Z<');
  });

  test.each([
    ['<!DOCTYPE a><a/>', 'DOCTYPE'],
    ['\n<a/>', 'white space'],
    [encodeXml('<a/>', 'UTF-16LE'), 'UTF-16'],
  ])('warns of what other validators refuse (%#)', async (xml, cause) => {
    expect((await planSigning(memoryFile('a.xml', xml))).warnings).toEqual([expect.stringContaining(cause)]);
  });
});

describe('the other packagings', () => {
  const files = [memoryFile('scan.pdf', PDF), memoryFile('ä #1 + 5%.txt', 'text'), contract];

  test.each(['enveloping', 'detached', 'asice'])('%s signs several files at once', async (packaging) => {
    const { bytes } = await sign(files, { signer, packaging });
    expect((await passing(bytes, packaging === 'detached' ? files : [])).coverage.covered).toHaveLength(3);
  });

  test('enveloping keeps XML readable, and a signed document as its bytes', async () => {
    const plain = await sign(memoryFile('a.xml', encodeXml('<a>ž</a>', 'windows-1250')), {
      signer,
      packaging: 'enveloping',
    });
    expect(String(plain.bytes)).toContain('><a>ž</a></ds:Object>');
    const signed = (await sign(contract, { signer })).bytes;
    const { bytes } = await sign(memoryFile('b.xml', signed), { signer, packaging: 'enveloping' });
    expect(String(bytes)).toContain(signed.toString('base64'));
    await passing(bytes);
  });

  test('detached XML is signed as its raw bytes', async () => {
    const { bytes } = await sign(contract, { signer, packaging: 'detached' });
    expect(String(bytes)).toContain(createHash('sha256').update(CONTRACT).digest('base64'));
  });

  test.each([
    ['a.docx', [{ name: 'word/document.xml', data: '<a/>' }]],
    [
      'a.odt',
      [
        { name: 'mimetype', data: 'application/vnd.oasis.opendocument.text' },
        { name: 'content.xml', data: '<a/>' },
        { name: 'META-INF/documentsignatures.xml', data: '<document-signatures/>' },
      ],
    ],
  ])('%s goes into a container whole', async (name, entries) => {
    const { bytes, packaging } = await sign(memoryFile(name, makeZip(entries)), { signer });
    const stored = await entriesOf(memoryFile('out', bytes));
    expect(packaging).toBe('asice');
    expect([...stored.keys()]).toEqual(['mimetype', name, 'META-INF/manifest.xml', 'META-INF/signatures0.xml']);
    expect(stored.get(name)).toEqual(makeZip(entries));
  });
});

describe('before the key is used', () => {
  const policy = { id: 'urn:p', hash: 'SHA-256', digest: 'AAAA' };

  test.each([
    ['malformed XML', memoryFile('a.xml', '<a>\n<b></a>'), {}, 'ERR_XML_MALFORMED'],
    ['an .xml file that is none', memoryFile('a.xml', 'Dear Sir'), {}, 'ERR_XML_MALFORMED'],
    ['an empty file', memoryFile('a.pdf', ''), {}, 'ERR_EMPTY_FILE'],
    ['no file', [], {}, 'ERR_USAGE'],
    ['a relative namespace', memoryFile('a.xml', '<a><b xmlns="here"/></a>'), {}, 'ERR_XML_RELATIVE_NAMESPACE'],
    ['a default attribute', memoryFile('a.xml', '<!DOCTYPE a [<!ATTLIST a b CDATA "c">]><a/>'), {}, 'ERR_XML_DOCTYPE'],
    ['an enveloped PDF', memoryFile('a.pdf', PDF), { packaging: 'enveloped' }, 'ERR_PACKAGING'],
    ['two enveloped documents', [contract, contract], { packaging: 'enveloped' }, 'ERR_PACKAGING'],
    ['one name twice in a container', [contract, contract], {}, 'ERR_ENTRY_NAME'],
    ['one name twice, detached', [contract, contract], { packaging: 'detached' }, 'ERR_ENTRY_NAME'],
    ['a parent that is not there', contract, { parent: '/nothing' }, 'ERR_PARENT'],
    ['several parents', contract, { parent: '/*/*' }, 'ERR_PARENT'],
    ['an unknown level', contract, { level: 'XL' }, 'ERR_USAGE'],
    ['an unknown commitment', contract, { commitment: 'whim' }, 'ERR_USAGE'],
    ['a commitment that is an OID', contract, { commitment: '2.999.1' }, 'ERR_USAGE'],
    ['a commitment that is an OID in a URN', contract, { commitment: 'urn:oid:2.999.1' }, 'ERR_USAGE'],
    ['a control character', contract, { roles: ['a\x01'] }, 'ERR_USAGE'],
    ['a policy digest of the wrong length', contract, { policy }, 'ERR_USAGE'],
    ['a level without its authority', contract, { level: 'T' }, 'ERR_TSA_REQUIRED'],
    ['an authority that is no URL', contract, { tsa: 'tsa.invalid' }, 'ERR_USAGE'],
    ['a timestamp offline', contract, { tsa: 'http://tsa.invalid', offline: true }, 'ERR_OFFLINE'],
    ['a missing anchor', contract, { tsa: 'http://tsa.invalid', trust: [newPath('a.pem')] }, 'ERR_FILE_NOT_FOUND'],
    ['a folder that is not there', contract, { output: join(newPath('none'), 'a.xml') }, 'ERR_FILE_NOT_FOUND'],
    ['an output that exists', contract, { output: temporaryFile('a.xml', 'mine') }, 'ERR_OUTPUT_EXISTS'],
  ])('%s is refused', (_, input, options, code) => expectRefusal(input, options, code));

  test.each(['detached', 'enveloping', 'asice'])('%s data is not replaced, even with overwrite', async (packaging) => {
    const path = temporaryFile('a.pdf', PDF);
    await expectRefusal(path, { packaging, output: path, overwrite: true }, 'ERR_OUTPUT_IS_INPUT');
  });
});

describe('what is written', () => {
  test.each([
    ['a.xml', CONTRACT, undefined, 'a.signed.xml'],
    ['a.pdf', PDF, undefined, 'a.pdf.asice'],
    ['a.pdf', PDF, 'detached', 'a.pdf.xades.xml'],
    ['a.pdf', PDF, 'enveloping', 'a.pdf.signed.xml'],
  ])('is named after %s (%#)', async (name, content, packaging, expected) => {
    const [path, folder] = [temporaryFile(name, content), temporaryFolder()];
    expect((await planSigning(path, { packaging })).output).toBe(join(dirname(path), expected));
    await sign(path, { signer, packaging, autoOutput: { folder } });
    expect(readdirSync(folder)).toEqual([expected]);
  });

  test('replaces its XML input only when asked', async () => {
    const path = temporaryFile('a.xml', CONTRACT);
    await expectRefusal(path, { output: path }, 'ERR_OUTPUT_EXISTS');
    await sign(path, { signer, output: path, overwrite: true });
    await passing(readFileSync(path));
  });

  test("is nothing when the key is not the certificate's", async () => {
    const output = newPath('a.xml');
    const mismatched = { ...signer, certificate: ca.issue().certificate };
    await expect(sign(contract, { signer: mismatched, output })).rejects.toMatchObject({ code: 'ERR_KEY_MISMATCH' });
    expect(readdirSync(dirname(output))).toEqual([]);
  });

  test('is nothing when a file changes between its digest and its copy', async () => {
    const [path, output] = [temporaryFile('a.txt', 'pay 1'), newPath('a.asice')];
    const slow = { ...signer, sign: (data) => (writeFileSync(path, 'pay 9'), signer.sign(data)) };
    await expect(sign(path, { signer: slow, output })).rejects.toMatchObject({ code: 'ERR_FILE_CHANGED' });
    expect(readdirSync(dirname(output))).toEqual([]);
  });

  test.each(['enveloped', 'enveloping', 'detached', 'asice'])('is only what was shown, %s', async (packaging) => {
    const path = temporaryFile('contract.xml', CONTRACT);
    const options = { signer, packaging, expectedDigests: [sha256(CONTRACT)] };
    await passing((await sign(path, options)).bytes, packaging === 'detached' ? [path] : []);
    writeFileSync(path, CONTRACT.replace('1000', '9000'));
    const before = signer.uses;
    await expect(sign(path, options)).rejects.toMatchObject({ code: 'ERR_FILE_CHANGED' });
    expect(signer.uses).toBe(before);
  });

  test('is nothing once cancelled', async () => {
    await expect(sign(contract, { signer, signal: AbortSignal.abort() })).rejects.toMatchObject({
      code: 'ERR_CANCELLED',
    });
  });
});
