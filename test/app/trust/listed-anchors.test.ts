import { afterAll, describe, expect, test } from 'vitest';
import { requestTimestamp } from '../../../app/pki/timestamp/client.js';
import { validateTimestamp } from '../../../app/pki/timestamp/verify.js';
import { httpTransport } from '../../../app/pki/transport.js';
import { validateCertificate } from '../../../app/pki/validate.js';
import { loadTrust } from '../../../app/verbs/trust-context.js';
import { makeOcspResponse } from '../../support/ocsp.js';
import { startServers } from '../../support/openssl-servers.js';
import { days, makeCa, selfSigned } from '../../support/pki.js';
import { trustedList } from '../../support/trusted-lists.js';

const servers = await startServers();
afterAll(() => servers.stop());
const operator = selfSigned({ name: 'Scheme operator' });
const input = (bytes) => ({ name: 'input', bytes: Buffer.from(bytes) });
const listOf = (territory, ...services) => input(trustedList({ signer: operator, territory, services }));
const withdrawn = (type, day) => ({ type, status: 'withdrawn', from: days(day), history: [{ type }] });

test("a withdrawn authority's token counts if it is dated before the withdrawal", async () => {
  const asked = { hash: 'SHA-256', imprint: Buffer.alloc(32) };
  const token = await requestTimestamp(asked, { url: servers.tsaUrl }, { transport: httpTransport });
  async function isTrustedIfWithdrawnOn(day) {
    const trustedLists = [listOf('EE', { holder: servers.tsa, ...withdrawn('TSA/QTST', day) })];
    return (await validateTimestamp(token, await loadTrust({ trustedLists, offline: true, at: days(10) }))).trusted;
  }
  expect([await isTrustedIfWithdrawnOn(5), await isTrustedIfWithdrawnOn(-5)]).toEqual([true, false]);
});

describe('a listed OCSP responder', () => {
  const type = 'Certstatus/OCSP/QC';
  const ca = makeCa();
  const signer = ca.issue();
  const responder = selfSigned({ name: 'Responder', extendedKeyUsage: ['ocspSigning'] });
  const evidence = [input(makeOcspResponse(signer, { signer: responder, thisUpdate: days(-9), nextUpdate: days(9) }))];
  async function codeOf(trustedLists, options = {}, trust = []) {
    const context = await loadTrust({ trustedLists, trust, evidence, offline: true });
    return (await validateCertificate(signer.certificate, context, options)).problems[0]?.code ?? 'valid';
  }

  test("answers for its own provider's certificates only", async () => {
    const foreign = listOf('FI', { holder: responder, type });
    expect(await codeOf([listOf('EE', { holder: ca }, { holder: responder, type })])).toBe('valid');
    expect(await codeOf([listOf('EE', { holder: ca }), foreign])).toBe('TRY_LATER');
    expect(await codeOf([foreign], {}, [ca.certificateFile()])).toBe('TRY_LATER');
  });

  test('counts for the answers that are dated before its withdrawal', async () => {
    const withdrawnOn = (day) => [listOf('EE', { holder: ca }, { holder: responder, ...withdrawn(type, day) })];
    expect([await codeOf(withdrawnOn(-5)), await codeOf(withdrawnOn(-10))]).toEqual(['valid', 'TRY_LATER']);
  });

  test("does not outlive its withdrawal through its CA's appointment", async () => {
    const holder = ca.issue({ notBefore: days(-100), extendedKeyUsage: ['ocspSigning'] });
    const answer = [input(makeOcspResponse(signer, { signer: holder }))];
    async function problems(...entries) {
      const trustedLists = [listOf('EE', { holder: ca }, ...entries)];
      const context = await loadTrust({ trustedLists, evidence: answer, offline: true });
      return (await validateCertificate(signer.certificate, context)).problems.map(({ code }) => code);
    }
    expect([await problems(), await problems({ holder, ...withdrawn(type, -5) })]).toEqual([[], ['TRY_LATER']]);
  });

  test('cannot backdate an answer once its approval is revoked', async () => {
    const revoked = { ...withdrawn(type, -5), status: 'supervisionrevoked' };
    const lists = [listOf('EE', { holder: ca }, { holder: responder, ...revoked })];
    expect(await codeOf(lists)).toBe('TRY_LATER');
    expect(await codeOf(lists, { provenAt: days(-10), evidenceProvenAt: () => days(-8) })).toBe('valid');
  });
});
