import { expect, it } from 'vitest';
import { readCanonicalization, readSignatureScheme, signatureMethodUri } from '../../../app/xmldsig/algorithms.js';
import { withXml } from '../../../app/xml/document.js';
import { C14N, DS, EXCLUSIVE } from '../../support/xmlsec-templates.js';

const MORE = 'http://www.w3.org/2007/05/xmldsig-more#';
const read = (reader, uri, content = '') =>
  withXml(Buffer.from(`<m xmlns="${MORE}" xmlns:ds="${DS}" Algorithm="${uri}">${content}</m>`), 'a.xml', ({ root }) =>
    reader(root),
  );

it.each([
  [{ name: 'RSASSA-PKCS1-v1_5', hash: 'SHA-512' }, 'http://www.w3.org/2001/04/xmldsig-more#rsa-sha512'],
  [{ name: 'RSA-PSS', hash: 'SHA-256' }, `${MORE}sha256-rsa-MGF1`],
  [{ name: 'ECDSA', hash: 'SHA-384' }, 'http://www.w3.org/2001/04/xmldsig-more#ecdsa-sha384'],
  [{ name: 'Ed448' }, 'http://www.w3.org/2021/04/xmldsig-more#eddsa-ed448'],
])('names %o', (algorithm, uri) => expect(signatureMethodUri(algorithm)).toBe(uri));

it('reads RSA-PSS parameters and their defaults', async () => {
  const pss = (content) =>
    read(readSignatureScheme, `${MORE}rsa-pss`, content && `<RSAPSSParams>${content}</RSAPSSParams>`);
  const sha1 = `<ds:DigestMethod Algorithm="${DS}sha1"/>`;
  expect(await pss('')).toEqual({ kind: 'rsa-pss', hash: 'SHA-256', mgfHash: 'SHA-256', saltLength: 32 });
  expect(await pss(sha1)).toMatchObject({ hash: 'SHA-1', mgfHash: 'SHA-1', saltLength: 20 });
  expect(await pss(`<MaskGenerationFunction>${sha1}</MaskGenerationFunction><SaltLength>0</SaltLength>`)).toMatchObject(
    {
      hash: 'SHA-256',
      mgfHash: 'SHA-1',
      saltLength: 0,
    },
  );
  expect(await pss('<TrailerField>2</TrailerField>')).toBeUndefined();
});

it('knows canonicalisations by their exact names', async () => {
  expect(await read(readCanonicalization, `${EXCLUSIVE}WithComments`)).toMatchObject({
    kind: 'exclusive',
    comments: true,
  });
  for (const uri of [`${C14N}#`, EXCLUSIVE.slice(0, -1), `${EXCLUSIVE}#WithComments`]) {
    expect(await read(readCanonicalization, uri)).toBeUndefined();
  }
});
