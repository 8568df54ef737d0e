export default {
  base: './',
  // As ES modules, the worker's code is split, and each format's reader is fetched only when a file needs it.
  worker: { format: 'es' },
  build: { outDir: '../out/page', emptyOutDir: true, assetsDir: '' },
};
