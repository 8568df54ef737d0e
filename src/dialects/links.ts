// The files that a schema refers to with `$ref`. They are found in its text, so that they can be read before it is parsed.

/** The path of what `address` names in the file `from`, both counted from the first file's folder. Undefined for a URL. */
export function linkedPath(from: string, address: string): string | undefined {
  if (/^[a-z][\w+.-]*:|^[/\\]/i.test(address)) return undefined;
  const parts = from.split('/').slice(0, -1);
  for (const part of address.split('/')) {
    if (part === '..' && parts.length > 0 && parts.at(-1) !== '..') parts.pop();
    else if (part !== '.' && part !== '') parts.push(part);
  }
  return parts.join('/');
}

/** The paths of the YAML and JSON files that the text of the file `from` refers to. */
export function linksIn(text: string, from: string): string[] {
  const addresses = Array.from(text.matchAll(/\$ref["']?[ \t]*:\s*["']?([^\s"'#,}]+)/g), ([, address]) => address);
  return addresses.flatMap((address) => (/\.(?:json|ya?ml)$/i.test(address) ? (linkedPath(from, address) ?? []) : []));
}
