/** Charges the checks of certificates to the file that causes them. Their own limits hold for one certificate only. */
import type { Certificate } from '../pki/certificate.js';
import type { WorkBudget } from '../xml/budget.js';

// In bytes of canonicalisation. The result for a certificate and an issuer is remembered.
const NEW_CHECK_COST = 40_000;
const REPEATED_CHECK_COST = 1_000;
const REVOCATION_CHECK_COST = 10_000;

export class WorkMeter {
  readonly #budget: WorkBudget;
  readonly #checked = new Set<string>();

  constructor(budget: WorkBudget) {
    this.#budget = budget;
  }

  issuerCheck(certificate: Certificate, issuer: Certificate): void {
    const pair = certificate.fingerprint + issuer.fingerprint;
    if (this.#checked.has(pair)) return this.#budget.spendBytes(REPEATED_CHECK_COST);
    this.#checked.add(pair);
    this.#budget.spendBytes(NEW_CHECK_COST + certificate.der.length);
    this.#budget.spendOnKey(issuer.spki);
  }

  revocationCheck(): void {
    this.#budget.spendBytes(REVOCATION_CHECK_COST);
  }
}
