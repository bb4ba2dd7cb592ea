/** The trusted lists decide what is qualified in CMS files, CAdES containers and timestamp files too. */
import { expect, test } from 'vitest';
import { makeSigner, signedAttributes, signedData, tokenOver } from '../../support/cms.js';
import { memoryFile } from '../../support/files.js';
import { days, selfSigned } from '../../support/pki.js';
import { trustedList } from '../../support/trusted-lists.js';
import { container, tsd, tsdLink } from '../../support/wrappers.js';
import { makeWorld } from './forge.js';

const { root, signer, tsa, issueTsa, report } = makeWorld();
const qualified = root.issue({ notBefore: days(-100), qc: { compliance: true, sscd: true } });
const list = trustedList({ signer: selfSigned(), services: [{ holder: root }, { holder: tsa, type: 'TSA/QTST' }] });
const check = (bytes) => report(memoryFile('deed', bytes), { trust: [], trustedLists: [memoryFile('list.xml', list)] });
const data = Buffer.from('Pay 100');

const signed = (holder, content = undefined) =>
  signedData({ content, holders: [holder], signers: [makeSigner(holder, signedAttributes(holder, data)).encode()] });

test.each([
  ['a .p7m', (holder, content) => signed(holder, content)],
  ['a container', (holder, content) => container('s', { a: content, 'META-INF/signature.p7s': signed(holder) }).bytes],
])('%s is qualified only with a qualified certificate and its own content', async (_, make) => {
  const levelOf = async (...args) => (await check(make(...args))).signatures[0].qualification.level;
  expect(await levelOf(qualified, data)).toBe('qualified-signature');
  expect(await levelOf(signer, data)).toBe('advanced');
  expect(await levelOf(qualified, Buffer.from('Pay 900'))).not.toBe('qualified-signature');
});

test('a .tsd is qualified only by a listed authority', async () => {
  const stampsOf = async (authority) =>
    (await check(tsd({ content: data, links: [tsdLink(tokenOver(authority, [data]))] }))).timestamps;
  expect(await stampsOf(tsa)).toMatchObject([{ trusted: true, qualified: true }]);
  expect(await stampsOf(issueTsa({ name: 'Unlisted' }))).toMatchObject([{ trusted: true, qualified: false }]);
});
