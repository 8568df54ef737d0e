import { rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { onExit } from 'signal-exit';
import type { Resources } from '../storage/resources.js';

/**
 * A hidden path beside another, from which a rename is atomic; by default, in the system's temporary folder.
 * Whatever is put there is removed with the resources, or when the process ends.
 */
export function temporaryPath(resources: Resources, beside = join(tmpdir(), 'schemacast')): string {
  const unique = `${process.pid}-${Math.random().toString(36).slice(2, 10)}`;
  const temporary = join(dirname(beside), `.${basename(beside).slice(0, 40)}.${unique}.tmp`);
  const remove = (): void => rmSync(temporary, { force: true, recursive: true });
  resources.defer(onExit(remove));
  resources.defer(remove);
  return temporary;
}

/** Whether `temporaryPath` made a name, in this process or another. */
export const isTemporaryName = (name: string): boolean => /^\..*\.\d+-[\da-z]+\.tmp$/s.test(name);
