// Checks one file against the contract, away from the page's thread.

import { reconcileFile } from 'schemacast/web';

const MOST_SHOWN = 100;

/** A stream that gathers what it is given. Each chunk becomes a Blob, which the browser may keep on its disk. */
function gatherer(type) {
  const chunks = [];
  return {
    stream: new WritableStream({ write: (chunk) => void chunks.push(new Blob([chunk])) }),
    blob: () => new Blob(chunks, { type }),
  };
}

self.onmessage = async ({ data: { file, contract } }) => {
  const [parquet, rejects] = [gatherer('application/vnd.apache.parquet'), gatherer('text/csv')];
  const shown = [];
  try {
    const report = await reconcileFile(file, contract, {
      out: parquet.stream,
      outputFormat: 'parquet',
      rejects: rejects.stream,
      rejectsFormat: 'csv',
      onProgress: (progress) => self.postMessage({ progress }),
      onReject({ row, line, sheet, errors }) {
        if (shown.length < MOST_SHOWN) shown.push({ row, line, sheet, errors });
      },
    });
    self.postMessage({ result: { report, shown, parquet: parquet.blob(), rejects: rejects.blob() } });
  } catch (error) {
    self.postMessage({
      problems: (error.problems ?? [error]).map(({ code = '', path, message }) => ({ code, path, message })),
    });
  }
};
