// HTML in which only this code's own literals are markup. Whatever is put into them is text.

import { printable } from '../../errors/quote.js';

export interface Html {
  readonly markup: string;
}

export type Content = Html | string | false | undefined | readonly Content[];

function markupOf(content: Content): string {
  if (!content) return '';
  if (typeof content === 'string') return printable(content).replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`);
  return 'markup' in content ? content.markup : content.map(markupOf).join('');
}

export function html(literals: TemplateStringsArray, ...contents: readonly Content[]): Html {
  return { markup: literals.map((literal, nth) => literal + markupOf(contents[nth])).join('') };
}

export const list = (items: readonly Content[]): Content =>
  items.length > 0 && html`<ul>${items.map((item) => html`<li>${item}</li>`)}</ul>`;

/** It scrolls within its own box, so that the page never does sideways. No rows make no table. */
export function table(label: string, header: readonly string[], rows: readonly Html[]): Content {
  const head = html`<tr>${header.map((name) => html`<th scope="col">${name}</th>`)}</tr>`;
  return (
    rows.length > 0 &&
    html`<div class="scrolls" tabindex="0" role="region" aria-label="${label}"><table><thead>${head}</thead><tbody>${rows}</tbody></table></div>`
  );
}

export const row = (cells: readonly Content[]): Html => html`<tr>${cells.map((cell) => html`<td>${cell}</td>`)}</tr>\n`;

/** Nothing where there is no content. */
export function section(heading: string, content: Content, isOpen = true): Content {
  return (
    markupOf(content) !== '' &&
    html`<details${isOpen && ' open'}><summary><h2>${heading}</h2></summary>${content}</details>\n`
  );
}
