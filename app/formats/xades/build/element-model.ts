import { DOMImplementation, XMLSerializer, type Node as XmldomNode } from '@xmldom/xmldom';
import { xml } from 'xadesjs';
import { Convert, XmlObject } from 'xml-core';
import { toBase64 } from '../../../common/bytes.js';

const scratch = new DOMImplementation().createDocument(null, 'scratch') as unknown as Document;

// As shipped, the model parses two new documents for every element that it makes, and encodes base64 a byte at a
// time. The first costs more than the signature itself; the second takes seconds on a large CRL.
XmlObject.CreateDocument = () => scratch;
Convert.ToBase64 = toBase64;

/** An element that xadesjs has no class for: the V2 properties, those of XAdES 1.4.1, XPath Filter 2. */
export class CustomElement extends xml.Any {
  readonly #content: string | readonly XmlObject[];
  readonly #attributes: Readonly<Record<string, string>>;

  constructor(
    name: { readonly localName: string; readonly prefix?: string; readonly namespaceURI?: string },
    content: string | readonly XmlObject[],
    attributes: Readonly<Record<string, string>> = {},
  ) {
    super(name);
    this.#content = content;
    this.#attributes = attributes;
    this.element = null;
  }

  protected override OnGetXml(element: Element): void {
    for (const [name, value] of Object.entries(this.#attributes)) element.setAttribute(name, value);
    if (typeof this.#content === 'string') element.textContent = this.#content;
    else for (const child of this.#content) element.appendChild(toElement(child));
  }
}

export const toElement = (model: XmlObject): Element => model.GetXml(true) as Element;

/** Sets a model's properties, leaving out those without a value. */
export function filled<Model extends XmlObject>(model: Model, values: Partial<Model>): Model {
  return Object.assign(model, Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined)));
}

/** Markup in pure ASCII that declares its own namespaces, so that it means the same in any document and encoding. */
export function toMarkup(element: Element): string {
  return new XMLSerializer()
    .serializeToString(element as unknown as XmldomNode)
    .replace(/[^\t\n -~]/gu, (character) => `&#${character.codePointAt(0)};`);
}
