import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { pathToFileURL } from 'node:url';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { memoryFile, temporaryFile } from '../../support/files.js';
import { makeCa } from '../../support/pki.js';
import {
  checkOf,
  CONTRACT,
  DS,
  envelop,
  ENVELOPED,
  EXCLUSIVE,
  Forged,
  keyInfoOf,
  makeWorld,
  referenceMarkup,
  tag,
  verdictOf,
  wholeDocument,
  XADES,
} from './forge.js';

const { root, signer, judge, report } = makeWorld();
const TERMS = '<Terms Id="terms">Pay in 30 days</Terms>';
const FORGED_TERMS = '<Terms Id="terms">Never pay</Terms>';
const overTerms = () => new Forged(signer, { references: [{ uri: '#terms', data: TERMS }] });
const without = (path) =>
  tag(
    'Transform',
    'Algorithm="http://www.w3.org/TR/1999/REC-xpath-19991116"',
    tag('XPath', '', `not(ancestor-or-self::*[local-name()='${path}'])`),
  );

it('passes a sound signature with no warning, and reports every check', async () => {
  const signature = await judge(envelop(new Forged(signer)));
  expect(signature).toMatchObject({ indication: 'TOTAL_PASSED', integrity: 'intact', warnings: [], advice: null });
  expect(signature.coverage).toMatchObject({ complete: true, covered: [{ kind: 'document', status: 'intact' }] });
  const broken = await judge(envelop(new Forged(signer)).replace('100', '900'));
  expect(broken.checks.map(({ id }) => id)).toEqual(signature.checks.map(({ id }) => id));
  expect(verdictOf(broken)).toBe('TOTAL_FAILED HASH_FAILURE');
  expect(checkOf(broken, 'trusted-chain').status).toBe('passed');
  expect(broken.qualification.level).toBe('not-determined');
});

describe('moved, duplicated and added content', () => {
  it.each([
    ['before', FORGED_TERMS + TERMS],
    ['after', TERMS + FORGED_TERMS],
    ['under another spelling of the attribute', TERMS + FORGED_TERMS.replace('Id', 'ID')],
  ])('fails when a second element with the signed ID comes %s', async (_, content) => {
    const signature = await judge(`<Contract>${content}${overTerms()}</Contract>`);
    expect([verdictOf(signature), signature.integrity]).toEqual(['TOTAL_FAILED FORMAT_FAILURE', 'broken']);
  });

  it('shows where a moved element now is, and warns about what took its place', async () => {
    const signature = await judge(`<Contract><Terms>Never pay</Terms><Old>${TERMS}</Old>${overTerms()}</Contract>`);
    expect(signature.coverage).toEqual({
      complete: false,
      covered: [{ kind: 'element', name: '/Contract/Old/Terms', status: 'intact', messages: expect.anything() }],
      uncovered: ['/Contract/Terms', '/Contract/Old'],
      messages: expect.anything(),
    });
    expect(signature.warnings.join()).toContain('/Contract/Terms');
    expect(signature.reason).toContain('The part that is signed');
  });

  it('does not pass when the signed element is gone', async () => {
    expect(verdictOf(await judge(`<Contract>${overTerms()}</Contract>`))).toBe('SIGNED_DATA_NOT_FOUND');
  });

  it('warns about content hidden inside the signature, which the enveloped transform skips', async () => {
    const forged = new Forged(signer, { objects: [tag('Object', DS, '<Price xmlns="">1</Price>')] });
    const { coverage } = await judge(envelop(forged));
    expect(coverage.uncovered).toEqual([expect.stringMatching(/Object\[2\]\/Price$/)]);
  });

  it('warns about what a filter leaves out', async () => {
    const data = CONTRACT.replace(/<Price.*<\/Price>/, '');
    const forged = new Forged(signer, {
      references: [{ uri: '', data, transforms: [ENVELOPED, without('Price'), EXCLUSIVE] }],
    });
    const signature = await judge(envelop(forged).replace('100', '900'));
    expect([signature.integrity, signature.coverage.uncovered]).toEqual(['intact', ['/Contract/Price']]);
  });

  it('does not pass a signature over nothing but its own properties', async () => {
    expect(verdictOf(await judge(envelop(new Forged(signer, { references: [] }))))).toBe('SIGNED_DATA_NOT_FOUND');
  });

  it('fails a signature with a second SignedInfo', async () => {
    const forged = new Forged(signer);
    forged.signedInfo += new Forged(signer).signedInfo;
    expect(verdictOf(await judge(envelop(forged)))).toBe('TOTAL_FAILED FORMAT_FAILURE');
  });
});

describe('properties', () => {
  const twin = root.issue({ name: 'Someone Else', key: signer.key });
  const fake = new Forged(twin, { id: 'F', time: new Date('2020-01-01') }).properties;

  it('ignores a set that comes before the signed one', async () => {
    const decoy = tag('Object', '', tag('QualifyingProperties', `${XADES} Target="#S"`, fake));
    const signature = await judge(envelop(new Forged(signer)).replace('<Object>', `${decoy}$&`));
    expect(signature.claimedTime).not.toContain('2020');
    expect(checkOf(signature, 'signed-properties').status).toBe('warning');
  });

  it.each([
    ['other ones in their place', fake],
    ['none in their place', false],
  ])('does not pass when the signed ones are moved aside, with %s', async (_, properties) => {
    const forged = new Forged(signer);
    Object.assign(forged, { objects: [tag('Object', DS, forged.properties)], properties, keyInfo: keyInfoOf(twin) });
    expect(await judge(envelop(forged))).toMatchObject({
      integrity: 'intact',
      subIndication: 'SIG_CONSTRAINTS_FAILURE',
      claimedTime: null,
    });
  });

  it.each([
    ['no reference signs', () => []],
    [
      'a filter has cut into',
      (own) => [
        {
          ...own,
          data: own.data.replace(/<SigningTime.*SigningTime>/, ''),
          transforms: [without('SigningTime'), EXCLUSIVE],
        },
      ],
    ],
  ])('takes nothing from a set that %s', async (_, own) => {
    const signature = await judge(envelop(new Forged(signer, { own })));
    expect(signature).toMatchObject({
      integrity: 'intact',
      subIndication: 'SIG_CONSTRAINTS_FAILURE',
      claimedTime: null,
    });
  });

  it('takes no role from the unsigned ones', async () => {
    const role = tag('SignerRole', XADES, tag('ClaimedRoles', '', tag('ClaimedRole', '', 'Director')));
    expect((await judge(envelop(new Forged(signer).add(role)))).roles).toEqual([]);
  });
});

describe('manifests', () => {
  const manifestOf = (id, reference) => tag('Manifest', `${DS} Id="${id}"`, referenceMarkup(reference));
  const inner = manifestOf('inner', { uri: 'deed.txt', data: 'Deed' });
  const outer = manifestOf('outer', { uri: '#inner', data: inner });
  const objects = [tag('Object', DS, outer, inner)];

  it.each([
    ['inner', inner],
    ['outer', outer],
  ])('passes only with the listed file unchanged, through the %s one', async (id, data) => {
    const forged = new Forged(signer, { references: [{ uri: `#${id}`, data }], objects });
    expect(verdictOf(await judge(forged, { detached: [memoryFile('deed.txt', 'Deed')] }))).toBe('TOTAL_PASSED');
    const changed = await judge(forged, { detached: [memoryFile('deed.txt', 'Dead')] });
    expect([changed.integrity, verdictOf(changed)]).toEqual(['intact', 'TOTAL_FAILED HASH_FAILURE']);
    expect(await report(forged)).toMatchObject({ indication: 'INDETERMINATE', missingData: ['deed.txt'] });
  });
});

describe('a document never causes a read or a request', () => {
  const secret = temporaryFile('secret.txt', 'Deed');

  it('through a reference, an entity or a DTD', async () => {
    let requests = 0;
    const server = createServer((_, reply) => reply.end((requests++, 'Deed')));
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const url = `http://127.0.0.1:${server.address().port}/deed`;
    try {
      for (const uri of [secret, pathToFileURL(secret).href, url]) {
        const detached = new Forged(signer, { references: [{ uri, data: 'Deed' }] });
        expect(verdictOf(await judge(detached, { offline: false }))).toBe('SIGNED_DATA_NOT_FOUND');
        const signed = envelop(new Forged(signer, { references: [wholeDocument('<a>Deed</a>')] }), '<a>&e;</a>');
        for (const doctype of [`[<!ENTITY e SYSTEM "${uri}">]`, `SYSTEM "${uri}"`]) {
          await expect(report(`<!DOCTYPE a ${doctype}>${signed}`, { offline: false })).rejects.toMatchObject({
            code: expect.stringMatching(/^ERR_XML_/),
          });
        }
      }
      const stranger = makeCa().issue({ ocspUrl: url, crlUrl: url, issuerUrl: url });
      expect((await judge(envelop(new Forged(stranger)), { offline: false })).indication).toBe('INDETERMINATE');
      expect(requests).toBe(0);
    } finally {
      server.close();
    }
  });

  it('to a file that lies beside it', async () => {
    const path = secret.replace('secret.txt', 'signature.xml');
    writeFileSync(path, String(new Forged(signer, { references: [{ uri: 'secret.txt', data: 'Deed' }] })));
    expect(await report(path)).toMatchObject({ indication: 'INDETERMINATE', missingData: ['secret.txt'] });
    expect((await report(path, { detached: [secret] })).indication).toBe('TOTAL_PASSED');
  });
});

it('never passes after any change to what is signed', async () => {
  const forged = new Forged(signer);
  const signed = envelop(forged);
  const spans = [CONTRACT.replace('</Contract>', ''), forged.signedInfo, forged.properties].map((part) =>
    fc.integer({ min: signed.indexOf(part) + 1, max: signed.indexOf(part) + part.length - 2 }),
  );
  // Nothing here can be added or dropped without changing the canonical form; white space and comments could.
  const insertion = fc.constantFrom('', 'x', '0', '"', '<', '>', '/', '&#65;', '<b/>', '<?p?>', 'é', ' q="1" ');
  let judged = 0;
  const neverPasses = async (position, removed, inserted) => {
    const changed = signed.slice(0, position) + inserted + signed.slice(position + removed);
    fc.pre(changed.replace('&#65;', 'A') !== signed);
    const outcome = await report(changed).catch((error) => error);
    if (outcome.indication) judged += 1;
    expect(outcome.indication ?? outcome.code).toMatch(/^(TOTAL_FAILED|INDETERMINATE|ERR_XML_|ERR_NO_SIGNATURE)/);
  };
  await fc.assert(fc.asyncProperty(fc.oneof(...spans), fc.nat(3), insertion, neverPasses), {
    seed: 319102,
    numRuns: 1000,
  });
  expect(judged).toBeGreaterThan(150);
});
