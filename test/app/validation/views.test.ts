import { describe, expect, it } from 'vitest';
import { renderHtmlReport } from '../../../app/validation/views/html.js';
import { renderTextReport } from '../../../app/validation/views/text.js';
import { memoryFile } from '../../support/files.js';
import {
  DS,
  envelop,
  Forged,
  makeContainer,
  makeWorld,
  manifestListing,
  referenceMarkup,
  signatureFile,
  tag,
  XADES,
} from './forge.js';

const { signer, tsa, report } = makeWorld();
const TERMS = '<Terms Id="terms">Pay in 30 days</Terms>';
const overTerms = () => new Forged(signer, { references: [{ uri: '#terms', data: TERMS }] });

describe.each([
  ['the terminal', renderTextReport],
  ['the page', (each) => renderHtmlReport([each]).split('<body>')[1]],
])('%s', (_, render) => {
  const count = (text, words) => text.toLowerCase().split(words.toLowerCase()).length - 1;

  it('says once, in the headline, that only part is signed, and once what is not', async () => {
    const shown = render(await report(envelop(overTerms())));
    expect(['Valid, but only part is signed', '/Contract/Price'].map((words) => count(shown, words))).toEqual([1, 1]);
    expect(shown).not.toContain('✓');
  });

  it('shows a report that was stored without messages or a headline just the same', async () => {
    const current = await report(envelop(overTerms()), { detached: [memoryFile('other.txt', 'Other')] });
    const added = ['messages', 'headline'];
    const stored = JSON.parse(JSON.stringify(current, (name, value) => (added.includes(name) ? undefined : value)));
    expect(render(stored)).toBe(render(current));
  });

  it('takes the texts of a report from its messages', async () => {
    const current = await report(envelop(overTerms()));
    const signatures = current.signatures.map((each) => ({ ...each, reason: 'Not from the catalogue.' }));
    expect(render({ ...current, signatures })).toBe(render(current));
  });

  it('does not let a counter-signature make up for it', async () => {
    const forged = overTerms();
    const counter = new Forged(signer, { id: 'C', references: [{ uri: '#S-value', data: forged.value }] });
    const shown = render(await report(envelop(forged.add(tag('CounterSignature', XADES, String(counter))))));
    expect(/valid[^\n<]*/i.exec(shown)[0].toLowerCase()).toBe('valid, but only part is signed');
  });

  it('does not speak of the whole document when something was added', async () => {
    const forged = new Forged(signer, { objects: [tag('Object', DS, 'Void')] });
    expect(render(await report(envelop(forged)))).not.toContain('the whole document');
  });

  it('does not call a file unchanged, or anyone its signer, on the word of a false signature', async () => {
    const shown = render(await report(envelop(new Forged(signer)).replace('<Reference URI', '<Reference Id="x" URI')));
    expect(shown).toContain('Claimed signer');
    expect(shown).toContain('the whole document: not confirmed');
  });

  it('does not look like a pass when a supplied file is not signed', async () => {
    const shown = render(await report(envelop(new Forged(signer)), { detached: [memoryFile('deed.txt', 'Dead')] }));
    expect(/valid|cannot be confirmed/i.exec(shown)[0].toLowerCase()).toBe('cannot be confirmed');
    expect(count(shown, 'No signature in this file covers the supplied deed.txt')).toBe(1);
    expect(shown).not.toContain('✓');
  });

  it('gives each finding of one rule once', async () => {
    const container = makeContainer({
      mimetype: null,
      'deed.txt': 'Deed',
      'deed.txt;1': 'Dead',
      'aux.txt': 'Dead',
      'META-INF/manifest.xml': manifestListing(['gone.txt']),
      'META-INF/signatures0.xml': signatureFile(
        new Forged(signer, { references: [{ uri: 'deed.txt', data: 'Deed' }] }),
      ),
    });
    const shown = render(await report(container));
    const findings = ['unpacked, the unsigned', 'no plain file name', 'state its type', 'not there', 'files omits'];
    expect(findings.map((words) => count(shown, words))).toEqual([1, 1, 1, 1, 1]);
  });

  it('does not say "not qualified" when no list could tell', async () => {
    const shown = render(await report(envelop(new Forged(signer).stamp(tsa))));
    expect(shown).toContain('whether it is qualified is not known');
    expect(shown).not.toContain('not qualified');
  });

  it('says which timestamps are qualified, and shows a time-mark', async () => {
    const whole = await report(envelop(new Forged(signer).stamp(tsa)));
    const [signature] = whole.signatures;
    const [stamp] = signature.timestamps;
    const timestamps = [true, false].map((qualified) => ({ ...stamp, qualified }));
    const shown = render({
      ...whole,
      signatures: [{ ...signature, timestamps, timeMark: { ...stamp, type: 'time-mark' } }],
    });
    const expected = ['trusted, qualified', 'trusted, not qualified', 'time-mark by TSA', 'by a trusted time-mark'];
    expect(expected.map((words) => count(shown, words))).toEqual([1, 1, 1, 1]);
  });

  it('shows a change behind an intact manifest', async () => {
    const list = tag('Manifest', `${DS} Id="list"`, referenceMarkup({ uri: 'deed.txt', data: 'Deed' }));
    const forged = new Forged(signer, {
      references: [{ uri: '#list', data: list }],
      objects: [tag('Object', DS, list)],
    });
    const shown = render(await report(forged, { detached: [memoryFile('deed.txt', 'Dead')] }));
    expect(shown).toContain('deed.txt: CHANGED');
    expect(count(shown, 'changed after signing')).toBe(1);
  });
});
