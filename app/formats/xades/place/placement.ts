import type { SignedData } from '../build/draft.js';
import type { XmlElement } from '../../../xml/document.js';

/** What a new signature signs and where it goes. */
export interface Placement extends SignedData {
  /** Puts the markup of a ds:Signature in its place. */
  place(markup: string): Promise<XmlElement>;
  /** Set when that place is inside the input, where it could disturb something. */
  readonly parent?: XmlElement;
}

export const XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';

export function inside(parent: XmlElement, data: SignedData): Placement {
  return { ...data, parent, place: async (markup) => parent.document.insert(parent, 'append', markup)[0]! };
}
