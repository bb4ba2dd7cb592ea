import type { Bytes } from '../../common/bytes.js';
import { Der, malformed, required, TAG } from '../../common/der.js';
import { reasonOf, SealwrightError } from '../../common/errors.js';
import { message } from '../../messages/message.js';
import type { Certificate } from '../certificate.js';
import { Name } from '../name.js';
import { EXTENSION } from '../oids.js';
import { readReasons } from '../x509/certificate-extensions.js';
import { Extensions } from '../x509/extensions.js';
import { readPointNames, type GeneralName } from '../x509/general-names.js';
import { readSigned, type Signed } from '../x509/signed.js';
import { CrlEntries, type Revocation } from './crl-entries.js';

/** The issuing distribution point (RFC 5280, 5.2.5). */
interface CrlScope {
  readonly names: readonly GeneralName[] | undefined;
  readonly onlyUsers: boolean;
  readonly onlyCas: boolean;
  readonly onlyAttributeCertificates: boolean;
  readonly reasons: number;
  readonly indirect: boolean;
}

const KNOWN = [
  EXTENSION.authorityKeyIdentifier,
  EXTENSION.issuerAltName,
  EXTENSION.crlNumber,
  EXTENSION.deltaCrlIndicator,
  EXTENSION.issuingDistributionPoint,
  EXTENSION.freshestCrl,
  EXTENSION.expiredCertsOnCrl,
];

/** A certificate revocation list (RFC 5280, section 5). */
export class Crl {
  readonly der: Bytes;
  readonly issuer: Name;
  readonly thisUpdate: Date;
  readonly nextUpdate: Date | undefined;
  readonly signature: Signed;
  readonly extensions: Extensions;
  readonly number: bigint | undefined;
  /** Set in a delta CRL: the oldest complete CRL that it updates. */
  readonly baseNumber: bigint | undefined;
  readonly scope: CrlScope | undefined;
  /** Certificates that expired at or after this time stay listed. */
  readonly keepsExpiredSince: Date | undefined;
  readonly #list: Der | undefined;
  #entries: CrlEntries | undefined;

  /** Keeps `der` without copying it. Throws ERR_CRL_MALFORMED. */
  static fromDer(der: Uint8Array): Crl {
    try {
      return new Crl(new Der(der).expect(TAG.sequence));
    } catch (cause) {
      throw new SealwrightError('ERR_CRL_MALFORMED', message('pki.crl.unreadable', { reason: reasonOf(cause) }), {
        cause,
      });
    }
  }

  private constructor(envelope: Der) {
    const body = envelope.child(0);
    const [algorithm, issuer, thisUpdate, ...rest] = body.children().slice(body.child(0).tag === TAG.integer ? 1 : 0);
    if (required(algorithm).child(0).oid() !== envelope.child(1).child(0).oid()) {
      throw malformed(message('pki.malformed.two-algorithms'));
    }
    this.der = envelope.raw;
    this.issuer = new Name(required(issuer).raw);
    this.thisUpdate = required(thisUpdate).time();
    this.nextUpdate = rest[0]?.isTime ? rest[0].time() : undefined;
    this.signature = readSigned(envelope);
    this.#list = rest.find(({ tag }) => tag === TAG.sequence);
    const extensions = (this.extensions = new Extensions(body.tagged(0)?.child(0)));
    this.number = extensions.read(EXTENSION.crlNumber, (value) => value.bigint());
    this.baseNumber = extensions.read(EXTENSION.deltaCrlIndicator, (value) => value.bigint());
    this.scope = extensions.read(EXTENSION.issuingDistributionPoint, (value) => readScope(value, this.issuer));
    this.keepsExpiredSince = extensions.read(EXTENSION.expiredCertsOnCrl, (value) => value.time());
  }

  /** The certificate's entry, if it has one. Throws when the list holds something that forbids relying on it. */
  find({ serialNumber, issuer }: Certificate): Revocation | undefined {
    const unknown = this.extensions.unprocessable(KNOWN) ?? [...this.extensions.damaged][0];
    if (unknown) throw malformed(message('pki.malformed.crl-extension', { oid: unknown }));
    this.#entries ??= this.#list && new CrlEntries(this.#list, this.issuer);
    return this.#entries?.find(serialNumber, issuer);
  }
}

function readScope(value: Der, issuer: Name): CrlScope {
  const name = value.tagged(0);
  const flag = (number: number): boolean => value.tagged(number)?.boolean() ?? false;
  return {
    names: name && readPointNames(name.child(0), issuer),
    onlyUsers: flag(1),
    onlyCas: flag(2),
    reasons: readReasons(value.tagged(3)),
    indirect: flag(4),
    onlyAttributeCertificates: flag(5),
  };
}
