import { fromBase64, toBase64 } from '../../common/bytes.js';
import { SealwrightError } from '../../common/errors.js';
import { message, type Message } from '../../messages/message.js';
import type { XmlElement } from '../../xml/document.js';

export const TSL = 'http://uri.etsi.org/02231/v2#';
export const ADDITIONAL_TYPES = 'http://uri.etsi.org/02231/v2/additionaltypes#';
export const QUALIFICATIONS = 'http://uri.etsi.org/TrstSvc/SvcInfoExt/eSigDir-1999-93-EC-TrustedList/#';

/** The elements at the end of a path of children. Never descendants: those could lie in the unsigned ds:Signature. */
export function below(element: XmlElement, path: string, namespace = TSL): XmlElement[] {
  return path.split('/').reduce((level, name) => level.flatMap((each) => each.children(namespace, name)), [element]);
}

export const textBelow = (element: XmlElement, path: string): string => below(element, path)[0]?.text.trim() ?? '';

export function timeBelow(element: XmlElement, path: string): string {
  const text = textBelow(element, path);
  // The standard demands UTC; Date would take a time with no zone as local.
  const time = new Date(/(Z|[+-]\d\d:\d\d)$/.test(text) ? text : `${text}Z`);
  if (Number.isNaN(time.getTime())) throw listError(message('trust.list.not-a-time', { path }));
  return time.toISOString();
}

export const withoutPrefix = (uri: string, prefix: string): string =>
  uri.startsWith(prefix) ? uri.slice(prefix.length) : `other:${uri}`;

/** Decoders pass over what is not base64, each in its own way, so two programs could read different bytes. */
export function assertBase64(element: XmlElement): void {
  const text = element.text.replace(/[ \t\r\n]+/g, '');
  if (element.children().length > 0 || toBase64(fromBase64(text)) !== text) {
    throw listError(message('trust.list.not-base64', { path: element.path }));
  }
}

export const listError = (reason: Message): SealwrightError => new SealwrightError('ERR_TRUSTED_LIST_INVALID', reason);
