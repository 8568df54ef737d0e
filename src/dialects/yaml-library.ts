// The only module that names the yaml package. The build puts the package's code here: see tools/build/bundle.js.

export * from 'yaml';
