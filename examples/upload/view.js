// Puts findings on the page. Whatever comes from a file is set as text, never as markup.

import { counted, withoutAdvice } from './wording.js';

const LONGEST_VALUE = 60;

export const element = (id) => document.getElementById(id);

const shortened = (text) => (text.length > LONGEST_VALUE ? `${text.slice(0, LONGEST_VALUE)}…` : text);

function make(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

function fillList(id, lines) {
  element(id).replaceChildren(...lines.map((line) => make('li', line)));
}

function fillTable(id, rows) {
  element(id).replaceChildren(...rows.map((cells) => make('tr', ...cells.map((cell) => make('td', cell)))));
}

export function showColumns(wording) {
  fillTable('columns', wording.expected);
}

/** Without a share, or once all has been read or sent, the bar shows only that something is happening. */
export function showProgress(activity, share) {
  element('result').hidden = true;
  element('working').hidden = false;
  element('activity').textContent = activity;
  if (share < 1) element('progress').value = share;
  else element('progress').removeAttribute('value');
}

export function showVerdict(headline, advice, isGood = false) {
  element('working').hidden = true;
  element('result').hidden = false;
  element('headline').textContent = headline;
  element('advice').textContent = advice;
  fillList('problems', []);
  element('verdict').classList.toggle('good', isGood);
  element('verdict').focus();
}

export function showProblems(headline, advice, problems = []) {
  showVerdict(headline, advice);
  fillList('problems', problems);
  element('findings').hidden = true;
  element('expected').open = true;
}

function showRejects(shown, total, { headingOf, explained }) {
  const rows = shown.flatMap(({ row, line, sheet, errors }) =>
    errors.map((error) => [
      line === undefined || sheet !== undefined ? `Row ${line ?? row}` : `Line ${line}`,
      headingOf(error.column),
      shortened(error.value ?? '(empty)'),
      explained(error),
    ]),
  );
  fillTable('reject-rows', rows);
  element('more').textContent =
    total > shown.length ? `These are the first ${shown.length}. The CSV file has them all.` : '';
  element('rejects').hidden = total === 0;
}

export function showResult(name, { report, shown }, wording) {
  const { read, written, rejected } = report.rows;
  if (read === 0) return showProblems(`${name} has no rows`, 'Choose another file.');
  if (rejected === 0) showVerdict(`${name} is ready to upload`, 'Every row is good.', true);
  else
    showVerdict(
      `${name} has ${counted(rejected, 'row')} to correct`,
      'Correct the file and choose it again. It can be uploaded once every row is good.',
    );
  for (const count of ['read', 'written', 'rejected']) element(count).textContent = report.rows[count].toLocaleString();
  element('upload').hidden = rejected > 0;
  element('get-rejects').hidden = rejected === 0;
  element('get-parquet').hidden = written === 0;
  showRejects(shown, rejected, wording);
  const changes = wording.changesIn(report);
  fillList('change-list', changes);
  element('changes').hidden = changes.length === 0;
  fillList('note-list', report.notes.map(withoutAdvice));
  element('notes').hidden = report.notes.length === 0;
  element('findings').hidden = false;
  element('expected').open = false;
}
