/** What a timestamp around a signed file proves about a signer who was revoked five days ago. */
import { expect, test } from 'vitest';
import { attribute, makeSigner, signedAttributes, signedData, tokenOver } from '../../support/cms.js';
import { time } from '../../support/der.js';
import { memoryFile } from '../../support/files.js';
import { days } from '../../support/pki.js';
import { tsd, tsdLink } from '../../support/wrappers.js';
import { makeWorld, verdictOf } from './forge.js';

const { root, signer, tsa, report } = makeWorld();
const revoked = root.issue({ name: 'Revoked', notBefore: days(-100) });
root.revoke(revoked, { at: days(-5) });
const [BEFORE, AFTER] = [days(-10), days(-2)];

function signed(content, holder, stampedAt = undefined, named = content) {
  const { value, encode } = makeSigner(holder, signedAttributes(holder, named, { signingTime: time(days(-20)) }));
  const unsigned = stampedAt ? [attribute('signatureTimestamp', tokenOver(tsa, [value], stampedAt))] : [];
  return signedData({ content, holders: [holder], signers: [encode(...unsigned)] });
}
const stamped = (content, at, over = content) => tsd({ content, links: [tsdLink(tokenOver(tsa, [over], at))] });
const deed = signed(Buffer.from('Pay 100'), revoked);
const other = Buffer.from('Other');

test.each([
  ['a .tsd from before', stamped(deed, BEFORE), 'TOTAL_PASSED'],
  ['a .tsd from before, in a later one', stamped(stamped(deed, BEFORE), AFTER), 'TOTAL_PASSED'],
  ['an outer signature timestamped before', signed(deed, signer, BEFORE), 'TOTAL_PASSED'],
  ['a .tsd from afterwards', stamped(deed, AFTER), 'REVOKED_NO_POE'],
  ['a .tsd for other data', stamped(deed, BEFORE, other), 'REVOKED_NO_POE'],
  ['a timestamped outer signature of other data', signed(deed, signer, BEFORE, other), 'REVOKED_NO_POE'],
])('%s', async (_, bytes, verdict) => {
  let innermost = await report(memoryFile('deed', bytes));
  while (innermost.inner) innermost = innermost.inner;
  expect(innermost.signatures.map(verdictOf)).toEqual([verdict]);
});
