import type { Bytes } from '../common/bytes.js';
import { enforceLimit, limitError } from '../common/limits.js';
import { message, type Message } from '../messages/message.js';
import type { Anchor } from './anchors.js';
import { Certificate, nameOf } from './certificate.js';
import type { PkiContext } from './context.js';
import { buildPaths, type Path } from './path/build.js';
import { pathProblems } from './path/rules.js';
import { checkRevocation, type RevocationOutcome } from './revocation/check.js';
import { keyUseOf, type Inquiry, type ServiceOutcome } from './revocation/inquiry.js';
import { isCompromise, revocationOfService } from './revocation/listed-service.js';
import { statusesInOcspResponse } from './revocation/ocsp-status.js';
import type { OcspResponse } from './revocation/ocsp-response.js';
import type { CertificateValidation, Problem, ProblemCode, RevocationStatus, ValidationOptions } from './verdict.js';

/** One validation with those of the CRL and OCSP signers that it leads to. */
interface Run {
  readonly context: PkiContext;
  readonly options: ValidationOptions;
  /** Certificates whose status is being asked further up: they cannot vouch for themselves. */
  readonly pending: readonly Certificate[];
  readonly spent: { revocationSigners: number; revocationChecks: number };
}

/** The gravest first, in the order of ETSI EN 319 102-1, 5.2.6.4. */
const GRAVITY: readonly ProblemCode[] = [
  'NO_CERTIFICATE_CHAIN_FOUND',
  'CERTIFICATE_CHAIN_GENERAL_FAILURE',
  'CHAIN_CONSTRAINTS_FAILURE',
  'REVOKED_NO_POE',
  'REVOKED_CA_NO_POE',
  'NOT_YET_VALID',
  'OUT_OF_BOUNDS_NO_POE',
  'OUT_OF_BOUNDS_NOT_REVOKED',
  'REVOCATION_OUT_OF_BOUNDS_NO_POE',
  'TRY_LATER',
];

const rank = (problem: Problem | undefined): number => (problem ? GRAVITY.indexOf(problem.code) : GRAVITY.length);

/**
 * Finds the best path to an anchor and applies RFC 5280 to it, revocation included.
 * What the certificate may be used for, and the strength of its algorithms, are the caller's to judge.
 */
export async function validateCertificate(
  certificate: Certificate,
  context: PkiContext,
  options: ValidationOptions = {},
): Promise<CertificateValidation> {
  return withinLimits(context, options, (run) => validate(certificate, run));
}

/** What one response says of a certificate, provided that its signer was entitled to answer when it did. */
export async function statusInResponse(
  response: OcspResponse,
  certificate: Certificate,
  context: PkiContext,
  options: ValidationOptions,
): Promise<RevocationStatus | undefined> {
  return withinLimits(context, options, async (run) => {
    const { paths } = await buildPaths(certificate, context, response.producedAt);
    for (const path of paths.filter((each) => each.certificates.length > 1 && pathProblems(each).length === 0)) {
      const [status] = await statusesInOcspResponse(response, inquiryAbout(path, 0, run));
      if (status) return status;
    }
    return undefined;
  });
}

async function withinLimits<T>(
  context: PkiContext,
  options: ValidationOptions,
  work: (run: Run) => Promise<T>,
): Promise<T> {
  const spent = { revocationSigners: 0, revocationChecks: 0 };
  const result = await work({ context, options, pending: [], spent });
  // Evidence that was skipped on the way might have shown a revocation, so there is no verdict.
  enforceLimit('revocationSigners', spent.revocationSigners);
  enforceLimit('revocationChecks', spent.revocationChecks);
  return result;
}

async function validate(certificate: Certificate, run: Run): Promise<CertificateValidation> {
  const { provenAt: time, token } = keyUseOf(run.options, run.context);
  const { paths, partial, reason, tooLong } = await buildPaths(certificate, run.context, time, token);
  // Anyone can add certificates, timestamps and evidence to a file. So a long chain is an error only where it is the
  // signer's last chance; a service with such a chain is merely not trusted.
  if (tooLong && paths.length === 0 && !token) throw limitError('pathLength');
  let best: CertificateValidation = {
    problems: [{ check: 'chain', code: 'NO_CERTIFICATE_CHAIN_FOUND', reason, certificate }],
    chain: partial.map((each) => ({ certificate: each })),
    anchor: undefined,
  };
  const inDate = (path: Path): number => Number(path.certificates.every((each) => each.isValidAt(time)));
  for (const path of paths.toSorted((a, b) => inDate(b) - inDate(a))) {
    const result = await validatePath(path, run);
    const [worst] = result.problems;
    // No other path can undo the revocation of the certificate itself.
    if (!worst || worst.code === 'REVOKED_NO_POE') return result;
    if (rank(worst) > rank(best.problems[0])) best = result;
  }
  return best;
}

async function validatePath(path: Path, run: Run): Promise<CertificateValidation> {
  const { certificates, anchor } = path;
  const faults = pathProblems(path);
  // The addresses in a certificate are contacted only when its path is sound.
  const outcomes =
    faults.length > 0
      ? []
      : await Promise.all(certificates.slice(0, -1).map((_, index) => checkRevocation(inquiryAbout(path, index, run))));
  // An anchor is trusted as a name and a key, whatever its dates. A person's own certificate still expires;
  // that of a service, such as a TSA, had only to be valid when it signed, which its caller checks.
  const isPerson = certificates.length === 1 && anchor.origin === 'user' && !run.options.currentAt;
  const mustBeInDate = isPerson ? certificates : certificates.slice(0, -1);
  const service = faults.length > 0 ? {} : await checkService(anchor, run);
  const problems = [
    ...faults,
    service.problem,
    ...mustBeInDate.map((each, index) => validityProblem(each, outcomes[index], run)),
    ...outcomes.map(({ problem }) => problem),
    ...outcomes
      .slice(1)
      .map((own, index) => compromisedIssuerProblem(certificates[index + 1]!, own, outcomes[index]!, run)),
  ];
  return {
    problems: problems.filter((problem) => problem !== undefined).sort((a, b) => rank(a) - rank(b)),
    chain: certificates.map((certificate, index) => ({
      certificate,
      revocation: outcomes[index]?.revocation,
      lookupFailures: (outcomes[index] ?? service).lookupFailures,
    })),
    anchor,
  };
}

async function checkService(anchor: Anchor, run: Run): Promise<ServiceOutcome> {
  // A responder may be the one that answers for its own certificate.
  if (run.pending.some((each) => each.equals(anchor.certificate))) return {};
  return revocationOfService(anchor, run.context, run.options, (path) => inquiryAbout(path, 0, run));
}

function inquiryAbout(path: Path, index: number, run: Run): Inquiry {
  const certificate = path.certificates[index]!;
  const pending = [...run.pending, certificate];
  return {
    certificate,
    issuer: path.certificates[index + 1]!,
    path,
    context: run.context,
    options: run.options,
    notes: [],
    countCheck() {
      run.context.meter?.revocationCheck();
      enforceLimit('revocationChecks', ++run.spent.revocationChecks);
    },
    revocationOfService: (anchor, options) => checkService(anchor, { ...run, options, pending }),
    async validateSigner(signer, options) {
      const leaf = signer instanceof Certificate ? signer : signer.certificates[0]!;
      if (pending.some((each) => each.equals(leaf))) return undefined;
      enforceLimit('revocationSigners', ++run.spent.revocationSigners);
      const nested = { ...run, options, pending };
      return signer instanceof Certificate ? validate(signer, nested) : validatePath(signer, nested);
    },
  };
}

/** Once a CA's key is in other hands, its word counts only where a timestamp shows that it was given before. */
function compromisedIssuerProblem(
  issuer: Certificate,
  { revocation: ofIssuer, problem }: RevocationOutcome,
  { revocation: fromIssuer }: RevocationOutcome,
  { context, options }: Run,
): Problem | undefined {
  const revokedAt = ofIssuer?.revokedAt;
  if (problem || !fromIssuer || !revokedAt || !isCompromise(ofIssuer)) return undefined;
  const isProvenOlder = (der: Bytes): boolean => (options.evidenceProvenAt?.(der) ?? context.at) < revokedAt;
  if (fromIssuer.encodings.every(isProvenOlder)) return undefined;
  const reason = message('pki.revocation.issuer-compromised', { name: nameOf(issuer), at: revokedAt });
  return { check: 'revocation', code: 'REVOKED_CA_NO_POE', reason, certificate: issuer };
}

function validityProblem(
  certificate: Certificate,
  outcome: RevocationOutcome | undefined,
  { context, options }: Run,
): Problem | undefined {
  const time = options.provenAt ?? context.at;
  if (certificate.isValidAt(time)) return undefined;
  const name = nameOf(certificate);
  const problem = (code: ProblemCode, reason: Message): Problem => ({ check: 'validity', code, reason, certificate });
  if (time < certificate.notBefore) {
    const provenEarly = time < context.at && context.at >= certificate.notBefore;
    return problem(
      provenEarly ? 'NOT_YET_VALID' : 'OUT_OF_BOUNDS_NO_POE',
      message('pki.validity.not-yet-valid', { name, at: certificate.notBefore }),
    );
  }
  const unrevoked = outcome?.wasGood && outcome.revocation?.status === 'good';
  return problem(
    unrevoked ? 'OUT_OF_BOUNDS_NOT_REVOKED' : 'OUT_OF_BOUNDS_NO_POE',
    message('pki.validity.expired', { name, at: certificate.notAfter }),
  );
}
