import type { Extension as ParsedExtension } from 'pkijs';
import type { Bytes } from '../../common/bytes.js';
import { Der, encodeDer, malformed, required, TAG } from '../../common/der.js';
import { message } from '../../messages/message.js';

interface Extension {
  readonly critical: boolean;
  readonly value: Bytes;
}

/** The extensions of a certificate, a CRL or a CRL entry, by OID. */
export class Extensions {
  readonly byOid = new Map<string, Extension>();
  /** Extensions that are repeated or could not be read. */
  readonly damaged = new Set<string>();

  static of(parsed: readonly ParsedExtension[] = []): Extensions {
    const encodings = parsed.map((extension) => new Uint8Array(extension.toSchema().toBER()));
    return new Extensions(new Der(encodeDer(TAG.sequence, ...encodings)));
  }

  constructor(list: Der | undefined) {
    for (const extension of list?.children() ?? []) {
      const fields = extension.children();
      if (fields.length > 3) throw malformed(message('pki.malformed.extension'));
      const oid = required(fields[0]).oid();
      if (this.byOid.has(oid)) this.damaged.add(oid);
      const critical = fields.length === 3 && fields[1]!.boolean();
      this.byOid.set(oid, { critical, value: fields.at(-1)!.expect(TAG.octetString).content });
    }
  }

  has(oid: string): boolean {
    return this.byOid.has(oid);
  }

  isCritical(oid: string): boolean {
    return this.byOid.get(oid)?.critical ?? false;
  }

  /** A damaged extension reads as absent and is noted, so that the rest of the certificate can still be shown. */
  read<T>(oid: string, reader: (value: Der) => T): T | undefined {
    const extension = this.byOid.get(oid);
    try {
      return extension && reader(new Der(extension.value));
    } catch {
      this.damaged.add(oid);
      return undefined;
    }
  }

  /** A critical extension that is damaged or not among `known`, which forbids relying on its carrier. */
  unprocessable(known: readonly string[]): string | undefined {
    return [...this.byOid.keys()].find(
      (oid) => this.isCritical(oid) && (!known.includes(oid) || this.damaged.has(oid)),
    );
  }
}
