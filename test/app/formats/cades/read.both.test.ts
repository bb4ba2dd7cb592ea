import { describe, expect, it } from 'vitest';
import { isCms } from '../../../../app/cms/detect.js';
import { openCmsFile } from '../../../../app/cms/file.js';
import { CONTENT_TYPE, splitSignedData } from '../../../../app/cms/signed-data.js';
import { Der } from '../../../../app/common/der.js';
import { LIMITS } from '../../../../app/common/limits.js';
import { memorySource } from '../../../../app/common/source.js';
import { levelReached } from '../../../../app/signature/level.js';
import {
  attribute,
  encapsulate,
  makeSigner,
  objections,
  readCms,
  sha256,
  signedAttributes,
  signedData,
  tokenOver,
} from '../../../support/cms.js';
import { der, explicit, NULL, octets, oid, sequence, set, text } from '../../../support/der.js';
import { temporaryFile } from '../../../support/files.js';
import { openssl, SHA256 } from '../../../support/keys.js';
import { days, makeCa } from '../../../support/pki.js';

const ca = makeCa();
const alice = ca.issue({ name: 'Alice' });
const bob = ca.issue({ name: 'Bob', key: 'rsa' });
const authority = ca.issue({ name: 'Authority', extendedKeyUsage: ['timeStamping'] });
const content = Buffer.from('Pay 100 euros.\n'.repeat(600));
const other = Buffer.from('Pay 900 euros.\n');

function opensslSigns(holder, ...args) {
  const files = ['-signer', holder.certificateFile(), '-inkey', holder.keyFile(), '-in', temporaryFile('a', content)];
  return openssl(['cms', '-sign', '-binary', '-outform', 'DER', ...files, ...args]);
}

function flipped(bytes, at) {
  const copy = Buffer.from(bytes);
  copy[at] ^= 1;
  return copy;
}

const first = async (...args) => (await readCms(...args)).signatures[0];
const signerWith = (changes = {}, holder = alice) => makeSigner(holder, signedAttributes(holder, content, changes));
const fileOf = (signer, rest = {}) => signedData({ content, holders: [alice, bob], signers: [signer], ...rest });
const base64 = (bytes) => Buffer.from(bytes.toString('base64').replace(/.{76}/g, '$&\r\n'));
const attached = opensslSigns(alice, '-cades', '-nodetach');
const chunked = opensslSigns(alice, '-cades', '-stream', '-nodetach');

describe('what OpenSSL signs', () => {
  it.each([
    ['ECDSA', alice, ['-cades'], 'B'],
    ['RSA with SHA-512', bob, ['-cades', '-md', 'sha512'], 'B'],
    ['RSA-PSS', bob, ['-cades', '-keyopt', 'rsa_padding_mode:pss'], 'B'],
    ['the first ESS identifier', bob, ['-cades', '-md', 'sha1'], 'B'],
    ['a key identifier', alice, ['-keyid'], 'CMS'],
    ['no attributes', bob, ['-noattr'], 'CMS'],
    ['chunks', alice, ['-cades', '-stream'], 'B'],
  ])('is intact with %s, and broken once its content or value changes', async (_, holder, args, level) => {
    const file = opensslSigns(holder, '-nodetach', ...args);
    const signature = await first(file);
    expect(signature).toMatchObject({ integrity: 'intact', packaging: 'enveloping', level: { withEvidence: level } });
    expect(signature.signer.certificate.equals(holder.certificate)).toBe(true);
    expect(objections(signature)).toEqual([]);
    expect((await first(flipped(file, file.indexOf('100 euros')))).integrity).toBe('broken');
    expect((await first(flipped(file, file.indexOf(signature.value.bytes) + 20))).integrity).toBe('broken');
  });

  it.each([
    ['PEM', opensslSigns(alice, '-nodetach', '-outform', 'PEM'), []],
    ['base64', base64(attached), []],
    ['base64 twice', base64(base64(chunked)), []],
    ['S/MIME', opensslSigns(alice, '-nodetach', '-outform', 'SMIME'), ['cades.mail-headers']],
    ['DER with more after it', Buffer.concat([attached, other]), ['cades.trailing-bytes']],
    ['base64 with more after it', Buffer.concat([base64(attached), Buffer.from('\n<b>')]), ['cades.trailing-bytes']],
  ])('is read as %s', async (_, bytes, unsigned) => {
    expect(isCms(bytes.subarray(0, 1024))).toBe(true);
    const file = await readCms(bytes);
    expect(file.signatures[0].integrity).toBe('intact');
    expect(file.unsignedRemainders.map(({ id }) => id)).toEqual(unsigned);
    expect([file.content.name, await file.content.read('xmlBytes')]).toEqual(['a.txt', content]);
  });

  it.each([1, 7, 4099])('gives the same content when the file arrives in pieces of %i bytes', async (size) => {
    for (const bytes of [chunked, base64(chunked)].slice(0, size === 1 ? 1 : 2)) {
      async function* chunks() {
        for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
      }
      const file = await openCmsFile({ ...memorySource('a.p7m', bytes), chunks });
      expect(content.equals(await file.content.read('xmlBytes'))).toBe(true);
    }
  });

  it('needs the certificate, which can be supplied', async () => {
    const file = opensslSigns(alice, '-cades', '-nodetach', '-nocerts');
    expect(await first(file)).toMatchObject({ integrity: 'unchecked', value: { fault: { kind: 'no-key' } } });
    expect((await first(file, {}, [bob.certificate, alice.certificate])).integrity).toBe('intact');
  });

  it('is refused by name when it is cut off', async () => {
    for (const bytes of [attached, chunked]) {
      for (const length of [20, 5000, bytes.length - 1]) {
        await expect(readCms(bytes.subarray(0, length))).rejects.toMatchObject({ code: 'ERR_CMS_MALFORMED' });
      }
    }
  });
});

describe('supplied files', () => {
  const detached = opensslSigns(alice, '-cades');

  it.each([
    ['the signed file', detached, { 'b.txt': content }, 'intact', [[0]]],
    ['another', detached, { 'b.txt': other }, 'broken', [[0]]],
    ['none', detached, {}, 'unchecked', []],
    ['it and a stranger with its name', detached, { 'a.txt': other, 'b.txt': content }, 'intact', [[], [0]]],
    ['two strangers', detached, { 'b.txt': other, 'c.txt': other }, 'unchecked', [[], []]],
    ['another beside attached content', attached, { 'a.txt': other }, 'intact', [[]]],
    ['a copy of attached content', attached, { 'b.txt': content }, 'intact', [[0]]],
  ])('given %s', async (_, bytes, supplied, integrity, signedBy) => {
    const file = await readCms(bytes, supplied);
    expect(file.signatures[0].integrity).toBe(integrity);
    expect(file.suppliedFiles.map(({ signatures }) => signatures)).toEqual(signedBy);
  });

  it('never stand in for attached content that was changed', async () => {
    const changed = flipped(attached, attached.indexOf('100 euros'));
    expect((await first(changed, { 'a.txt': content })).integrity).toBe('broken');
  });
});

describe('signed attributes', () => {
  const ecdsaWithSha256 = oid('1.2.840.10045.4.3.2');
  const sha512 = sequence(oid('2.16.840.1.101.3.4.2.3'));

  it.each([
    [{ algorithmProtection: sequence(SHA256, explicit(1, ecdsaWithSha256)) }, []],
    [{ algorithmProtection: sequence(sha512, explicit(1, ecdsaWithSha256)) }, ['cades.other-algorithms']],
    [{ messageDigest: null }, ['cades.no-message-digest']],
    [
      { messageDigest: [octets(sha256(content)), octets(sha256(other))] },
      ['cades.attribute-not-single', 'cades.no-message-digest'],
    ],
    [{ contentType: null }, ['cades.no-content-type']],
    [{ contentType: oid(CONTENT_TYPE.tstInfo) }, ['cades.other-content-type']],
  ])('are checked (%#)', async (changes, expected) => {
    expect(objections(await first(fileOf(signerWith(changes).encode())))).toEqual(expected);
  });

  it('may be out of order, signed as written or as sorted, with a warning', async () => {
    const sorted = signedAttributes(alice, content);
    const written = sorted.toReversed();
    for (const signed of [written, sorted]) {
      const { integrity, findings } = await first(fileOf(makeSigner(alice, written, set(signed)).encode()));
      expect(integrity).toBe('intact');
      expect(findings['signature-format']).toMatchObject([
        { status: 'warning', detail: { id: 'cades.attributes-not-der' } },
      ]);
    }
  });

  it('cannot be taken off and offered as the content', async () => {
    const attributes = set(signedAttributes(alice, content));
    const signature = await first(fileOf(makeSigner(alice, null, attributes).encode(), { content: attributes }));
    expect(objections(signature)).toEqual(['cades.attributes-as-content']);
  });

  it('do not name another certificate of the same key', async () => {
    const twin = ca.issue({ name: 'Twin', key: alice.key });
    const { signer } = await first(
      fileOf(makeSigner(twin, signedAttributes(alice, content)).encode(), { holders: [twin] }),
    );
    expect(signer).toMatchObject({ named: [], whenUnnamed: undefined });
  });

  it('give the statements', async () => {
    const signer = signerWith({
      signaturePolicy: sequence(oid('2.999.7')),
      commitmentType: sequence(oid('1.2.840.113549.1.9.16.6.5')),
      signerLocation: sequence(explicit(0, text(0x13, 'IT')), explicit(1, text(0x0c, 'Forlì'))),
      signerAttributesV2: sequence(explicit(0, sequence(sequence(oid('2.5.4.12'), set(text(0x0c, 'Director')))))),
    });
    expect((await first(fileOf(signer.encode()))).statements).toMatchObject({
      policy: '2.999.7',
      commitments: ['http://uri.etsi.org/01903/v1.2.2#ProofOfApproval'],
      place: 'Forlì, IT',
      roles: ['Director'],
    });
  });

  it('are signed with Ed25519 too', async () => {
    const holder = ca.issue({ key: 'ed25519' });
    expect((await first(fileOf(signerWith({}, holder).encode(), { holders: [holder] }))).integrity).toBe('intact');
  });

  it('do not make a timestamp a signature', async () => {
    expect(objections(await first(tokenOver(authority, [content])))).toEqual(['cades.timestamp-as-signature']);
  });
});

describe('counter-signatures', () => {
  const over = ({ value }) => makeSigner(bob, signedAttributes(bob, value, { contentType: null }));
  const holding = (signer, held) => signer.encode(attribute('counterSignature', held));
  const parent = signerWith();
  const child = over(parent);

  it('come each after its parent', async () => {
    const signers = [holding(parent, holding(child, over(child).encode())), signerWith({}, bob).encode()];
    const { signatures } = await readCms(fileOf(undefined, { signers }));
    expect(signatures.map(({ countersigns }) => countersigns)).toEqual([undefined, 0, 1, undefined]);
    expect(signatures.map(({ integrity }) => integrity)).toEqual(Array(4).fill('intact'));
    expect(signatures.flatMap(objections)).toEqual([]);
  });

  it('cannot be moved to another signature, or lifted out', async () => {
    const moved = await readCms(fileOf(holding(signerWith({}, bob), child.encode())));
    expect(moved.signatures.map(({ integrity }) => integrity)).toEqual(['intact', 'broken']);
    expect(objections(await first(fileOf(child.encode(), { content: parent.value })))).toEqual([
      'cades.no-content-type',
    ]);
  });

  it('are limited, as signers and attributes are', async () => {
    let nested = child.encode();
    for (let depth = 0; depth <= LIMITS.counterSignatureDepth.max; depth++) nested = holding(child, nested);
    const files = {
      counterSignatureDepth: fileOf(nested),
      signatures: fileOf(undefined, { signers: Array(LIMITS.signatures.max + 1).fill(parent.encode()) }),
      cmsAttributes: fileOf(parent.encode(attribute('hashIndex', ...Array(LIMITS.cmsAttributes.max + 1).fill(NULL)))),
    };
    for (const [limit, file] of Object.entries(files)) {
      await expect(readCms(file)).rejects.toMatchObject({ code: 'ERR_LIMIT', details: { limit } });
    }
  });
});

describe('timestamps', () => {
  const signer = signerWith();
  const token = tokenOver(authority, [signer.value], days(-2));
  const stamp = attribute('signatureTimestamp', token);
  const [early, late] = [ca.crl(), ca.crl()];
  const levelOf = ({ level, signer, evidence }) => levelReached(level, signer.certificate, evidence);
  const partOfCrl = ({ evidence }, index) => evidence.parts.get(evidence.crls[index].der);

  it('of the signature cover its value, and no other', async () => {
    const signature = await first(fileOf(signer.encode(stamp)));
    expect(signature.timestamps).toMatchObject([{ type: 'signature', covers: [signature.value.part] }]);
    expect(levelOf(signature)).toBe('T');
    const copied = await first(fileOf(signerWith({}, bob).encode(stamp)));
    expect(copied.timestamps).toMatchObject([{ mismatch: { id: 'cades.timestamp.other-data' }, covers: [] }]);
  });

  it('of version 3 cover only what their index lists', async () => {
    const list = (...items) => sequence(items.map((item) => octets(sha256(...item))));
    const index = sequence(
      SHA256,
      list([alice.der], [bob.der]),
      list([early]),
      list([new Der(stamp).child(0).raw, token]),
    );
    const bare = splitSignedData(
      tokenOver(authority, [oid(CONTENT_TYPE.data), sha256(content), ...signer.fields, index]),
    );
    const indexed = der(0x30, bare.signerInfos[0].content, explicit(1, attribute('hashIndexV3', index)));
    const archive = signedData({
      content: bare.content,
      type: CONTENT_TYPE.tstInfo,
      holders: [authority],
      signers: [indexed],
    });
    const archived = signer.encode(attribute('archiveTimestampV3', archive), stamp);

    const signature = await first(fileOf(archived, { crls: [early, late] }));
    const [ofSignature, ofAll] = signature.timestamps;
    expect(levelOf(signature)).toBe('LTA');
    expect(ofAll.covers).toEqual(
      expect.arrayContaining([signature.value.part, ofSignature.part, partOfCrl(signature, 0)]),
    );
    expect(ofAll.covers).not.toContain(partOfCrl(signature, 1));

    const archiveIn = async (changes) => (await first(fileOf(archived, { crls: [early], ...changes }))).timestamps[1];
    expect(await archiveIn({ crls: [late] })).toMatchObject({ mismatch: { id: 'cades.timestamp.listed-item-gone' } });
    expect(await archiveIn({ content: other })).toMatchObject({ mismatch: { id: 'cades.timestamp.other-data' } });
    expect(await archiveIn({ content: undefined })).toMatchObject({ isUnchecked: true, covers: [] });
  });

  it('of version 2 cover everything, so that nothing can be added', async () => {
    const sets = [explicit(0, alice.der, bob.der), explicit(1, early)];
    const archive = tokenOver(authority, [encapsulate(content), ...sets, ...signer.fields, explicit(1, stamp)]);
    const archived = signer.encode(stamp, attribute('archiveTimestampV2', archive));
    const signature = await first(fileOf(archived, { crls: [early] }));
    expect(levelOf(signature)).toBe('A');
    expect(signature.timestamps[1].covers).toEqual([
      signature.value.part,
      partOfCrl(signature, 0),
      signature.timestamps[0].part,
    ]);
    expect((await first(fileOf(archived, { crls: [early, late] }))).timestamps[1].covers).toEqual([]);
  });
});
