// The page's steps: choose a file, check it in a worker, and then download the results or upload the file.

import { element, showColumns, showProblems, showProgress, showResult, showVerdict } from './view.js';
import { withoutAdvice, wordingFor } from './wording.js';

const terms = fetch('contract')
  .then((response) => response.json())
  .then(({ contract, mostBytes }) => ({ contract, mostBytes, wording: wordingFor(contract) }));
terms.then(
  ({ wording }) => showColumns(wording),
  () => showProblems('The server cannot be reached', 'Reload this page to try again.'),
);

/** Ends whatever is under way. */
let stop = () => {};

function save(blob, name) {
  const href = URL.createObjectURL(blob);
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Only XMLHttpRequest tells how much of a body has been sent. */
function upload(file) {
  const request = Object.assign(new XMLHttpRequest(), { responseType: 'json' });
  stop = () => request.abort();
  showProgress(`Uploading ${file.name}`);
  request.upload.onprogress = ({ loaded, total }) => showProgress(`Uploading ${file.name}`, loaded / total);
  // The findings stay, and with them the button to try again.
  const failed = () => showVerdict('The upload failed', 'Nothing was stored. Check your connection, and try again.');
  request.onerror = failed;
  request.onload = () => {
    const { status, response } = request;
    if (status >= 500 || !response) return failed();
    if (status !== 201)
      return showProblems(
        `The server refused ${file.name}`,
        'Nothing was stored.',
        response.problems.map(withoutAdvice),
      );
    showVerdict(`${file.name} was uploaded`, `Its reference is ${response.id}.`, true);
    element('upload').hidden = true;
  };
  request.open('POST', 'uploads');
  request.send(file);
}

function offer(file, result, wording) {
  const stem = file.name.replace(/\.\w+(\.gz)?$/, '');
  element('get-parquet').onclick = () => save(result.parquet, `${stem}.parquet`);
  element('get-rejects').onclick = () => save(result.rejects, `${stem}-to-correct.csv`);
  element('upload').onclick = () => upload(file);
  showResult(file.name, result, wording);
}

async function check(file) {
  const { contract, mostBytes, wording } = await terms;
  stop();
  const refuse = (problems) =>
    showProblems(`${file.name} cannot be used`, 'Correct it, and choose it again.', problems);
  if (file.size > mostBytes)
    return refuse([`It is larger than ${mostBytes / 2 ** 20} MB. Split it, or compress it with gzip.`]);

  const worker = new Worker(new URL('./worker.js', import.meta.url), { type: 'module' });
  stop = () => worker.terminate();
  showProgress(`Checking ${file.name}`);
  worker.onerror = () => showProblems('The check could not start', 'Reload this page to try again.');
  worker.onmessage = ({ data: { progress, result, problems } }) => {
    if (progress) {
      const { rows, bytes, totalBytes } = progress;
      return showProgress(`Checking ${file.name}: ${rows.toLocaleString()} rows so far`, bytes / totalBytes);
    }
    worker.terminate();
    if (result) offer(file, result, wording);
    else refuse(problems.map((problem) => wording.explained(problem).replace(`${file.name}: `, '')));
  };
  worker.postMessage({ file, contract });
}

element('picker').onchange = ({ target }) => {
  if (target.files.length > 0) check(target.files[0]);
  // Without this, choosing the corrected file under the same name would be no change.
  target.value = '';
};

element('cancel').onclick = () => {
  stop();
  element('working').hidden = true;
};

// A file may be dropped anywhere, since a near miss would otherwise leave the page.
document.ondragover = (event) => {
  event.preventDefault();
  element('drop').classList.add('over');
};
document.ondragleave = () => element('drop').classList.remove('over');
document.ondrop = (event) => {
  event.preventDefault();
  element('drop').classList.remove('over');
  if (event.dataTransfer.files.length > 0) check(event.dataTransfer.files[0]);
};
