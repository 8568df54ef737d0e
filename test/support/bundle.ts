import { mkdirSync, symlinkSync } from 'node:fs';
import { build } from 'vite';
import { root, sandbox } from './command.js';

/** The chunks that Vite makes, for a browser, of a program that depends on the built package. */
export async function bundle(program) {
  const project = sandbox({ 'main.js': program });
  mkdirSync(project.path('node_modules'));
  symlinkSync(root, project.path('node_modules/schemacast'), 'junction');
  const { output } = await build({
    root: project.folder,
    configFile: false,
    logLevel: 'error',
    build: { write: false, rollupOptions: { input: project.path('main.js') } },
  });
  return output.filter(({ type }) => type === 'chunk');
}
