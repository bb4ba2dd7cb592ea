import { SealwrightError } from '../../../common/errors.js';
import { message } from '../../../messages/message.js';
import { whichSignature } from '../../../signature/signing.js';
import type { XmlElement } from '../../../xml/document.js';
import type { XmlSignature } from '../../../xmldsig/signature.js';
import { allQualifyingProperties, xadesChildren } from '../read/properties.js';

export function qualifyingPropertiesOf(signature: XmlSignature): XmlElement {
  const [properties, ...others] = allQualifyingProperties(signature);
  if (properties && others.length === 0) return properties;
  const fault = properties ? 'signing.xades.several-properties' : 'signing.xades.plain';
  throw new SealwrightError('ERR_NOT_XADES', message(fault, whichSignature(signature)));
}

/** A new, empty element of the parent's namespace. */
export function addChild(parent: XmlElement, localName: string, position: 'append' | 'prepend' = 'append'): XmlElement {
  const name = parent.prefix ? `${parent.prefix}:${localName}` : localName;
  return parent.document.insert(parent, position, `<${name}/>`)[0]!;
}

/** The signature's UnsignedSignatureProperties, added when it has none. */
export function unsignedProperties(signature: XmlSignature): XmlElement {
  const qualifying = qualifyingPropertiesOf(signature);
  const outer = xadesChildren(qualifying, 'UnsignedProperties')[0] ?? addChild(qualifying, 'UnsignedProperties');
  const name = 'UnsignedSignatureProperties';
  return xadesChildren(outer, name)[0] ?? addChild(outer, name, 'prepend');
}

/** Whether it lies in a property that a later archive timestamp covers, so that it can no longer change. */
export function isSealed({ element }: XmlSignature): boolean {
  for (let property = element; property.parent; property = property.parent) {
    if (property.parent.localName !== 'UnsignedSignatureProperties') continue;
    const siblings = property.parent.children();
    if (siblings.findLastIndex(({ localName }) => localName === 'ArchiveTimeStamp') > siblings.indexOf(property)) {
      return true;
    }
  }
  return false;
}
