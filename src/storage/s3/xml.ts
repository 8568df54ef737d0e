// S3's answers, which are small XML documents.

import { SaxesParser } from 'saxes';

export interface XmlElement {
  readonly name: string;
  text: string;
  readonly children: XmlElement[];
}

/** The root element, or undefined for text that is not a whole document, such as an answer that was cut short. */
export function parseXml(text: string): XmlElement | undefined {
  const open: XmlElement[] = [{ name: '', text: '', children: [] }];
  const addText = (more: string): void => {
    open[open.length - 1].text += more;
  };
  const parser = new SaxesParser();
  parser.on('opentag', ({ name }) => {
    const element = { name, text: '', children: [] };
    open[open.length - 1].children.push(element);
    open.push(element);
  });
  parser.on('closetag', () => open.pop());
  parser.on('text', addText);
  parser.on('cdata', addText);
  try {
    // S3 sends spaces to keep the connection alive while it joins the parts of an upload.
    parser.write(text.trimStart()).close();
  } catch {
    return undefined;
  }
  return open[0].children[0];
}

export const childrenNamed = (parent: XmlElement | undefined, name: string): XmlElement[] =>
  parent?.children.filter((child) => child.name === name) ?? [];

export const childText = (parent: XmlElement | undefined, name: string): string | undefined =>
  childrenNamed(parent, name)[0]?.text;

export const escapeXml = (text: string): string => text.replace(/[<>&]/g, (char) => `&#${char.charCodeAt(0)};`);
