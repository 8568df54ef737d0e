import { advise, currentAudience } from '../../errors/advice.js';
import type { ErrorCode } from '../../errors/codes.js';
import type { Problem } from '../../errors/error.js';
import { SchemacastError } from '../../errors/error.js';
import { problemsError } from '../../errors/problems.js';
import { printable, shorten } from '../../errors/quote.js';
import { originOf, READ_AS_STORED } from '../../types/origin.js';
import { formatPath } from '../../types/path.js';
import { SPATIAL_LOSS } from '../../types/spatial.js';
import { nodesWithin, type StepTree } from '../plan/steps.js';
import {
  type ColumnReport,
  type Counter,
  type Example,
  MOST_EXAMPLES,
  type RejectError,
  type Report,
  type SourceLocation,
} from '../report.js';
import { SeenKeys } from '../rules/key-set.js';
import { exceeds, limitProblems, limitText } from '../rules/limits.js';
import { ruleName } from '../rules/rule.js';
import { RuleCounts } from '../rules/rule-counts.js';
import { ReadingLog } from './reading-log.js';
import type { Tally } from './settle.js';
import { Snapshots } from './snapshots.js';

type Entry = { -readonly [Key in keyof Pick<ColumnReport, Counter>]: ColumnReport[Key] } & { examples: Example[] };

export function describeLocation({ file, sheet, row, line }: SourceLocation): string {
  if (sheet !== undefined) return printable(`${file === undefined ? '' : `${file}, `}sheet ${sheet}, row ${line}`);
  return printable(`${file === undefined ? '' : `${file}, `}row ${row}${line === undefined ? '' : ` (line ${line})`}`);
}

function describeError(place: SourceLocation, { column, message }: RejectError): string {
  const text = column === null ? `: ${message}` : `, column ${printable(column)}: ${message}`;
  return describeLocation(place) + text;
}

/** The error for a row that stops the run. */
function rowError(place: SourceLocation, errors: readonly RejectError[]): SchemacastError {
  const problems = errors.map((error) => ({
    code: error.code as ErrorCode,
    path: error.column ?? undefined,
    message: describeError(place, error),
  }));
  const [{ code, path, message }] = problems;
  const text = `${message} To set such rows aside, ${currentAudience() === 'command' ? advise('rejects') : advise('onInvalid', 'reject')}.`;
  return new SchemacastError(code, text, { path, row: place.row, value: errors[0].value, problems });
}

const pathsByTree = new WeakMap<StepTree, readonly string[]>();

function pathsOf(tree: StepTree): readonly string[] {
  const paths = pathsByTree.get(tree) ?? nodesWithin(tree).map(({ path }) => formatPath(path));
  pathsByTree.set(tree, paths);
  return paths;
}

/** A sentence for each column that is read as its storage, since we do not know or do not keep what its type means. */
function storageNotes(tree: StepTree): string[] {
  return nodesWithin(tree).flatMap((node) => {
    if (!('source' in node)) return [];
    const { type, loss } = originOf(node.source.field) ?? {};
    if (loss !== SPATIAL_LOSS && !loss?.startsWith(READ_AS_STORED)) return [];
    return printable(`Column ${formatPath(node.source.path)} is of the type ${type}: ${loss}.`);
  });
}

/** Adds up the batches of one run into a report, and ends the run when the policy says so. */
export class ReportBuilder {
  readonly reading = new ReadingLog();
  /** The keys of the run so far, for `unique`. */
  readonly seenKeys = new SeenKeys();
  readonly #rules = new RuleCounts();
  readonly #maxRejects: number;
  readonly #columns = new Map<string, Entry>();
  readonly #snapshots = new Snapshots(this.#columns, (entry) => ({ ...entry, examples: [...entry.examples] }));
  readonly #malformed: Example[] = [];
  #malformedCount = 0;
  #written = 0;
  #rejected = 0;
  #firstReject = '';
  #lastOpened: StepTree | undefined;

  constructor(maxRejects = Infinity) {
    this.#maxRejects = maxRejects;
  }

  get rowsRead(): number {
    return this.#written + this.#rejected;
  }

  /** Gives each column of a plan its entry, so that the report also lists those to which nothing happens. */
  open(tree: StepTree): void {
    if (tree === this.#lastOpened) return;
    this.#lastOpened = tree;
    for (const path of pathsOf(tree)) this.#entry(path);
    this.#rules.open(tree.rules);
    for (const note of storageNotes(tree)) this.note(note);
  }

  note(sentence: string): void {
    this.reading.note(sentence);
  }

  /** Takes a batch's tally. `locationOf` turns a row of the batch into its place in the input. */
  record(tally: Tally, locationOf: (row: number) => SourceLocation): void {
    const { failure, firstReject } = tally;
    if (failure) throw rowError(locationOf(failure.row), failure.errors);
    this.#written += tally.written;
    this.#rejected += tally.rejected;
    this.#malformedCount += tally.malformed;
    for (const [name, counter, count] of tally.counts) {
      if (counter === 'broken') {
        this.#rules.add(name, count);
        continue;
      }
      const entry = this.#entry(name);
      if (count > 0) entry[counter] = (entry[counter] ?? 0) + count;
    }
    for (const { column, rule, row, code, value, message } of tally.examples) {
      const example = { ...locationOf(row), code, value: value && shorten(value), message };
      if (rule !== undefined) {
        const madeInvalid = this.#rules.show(ruleName({ rule, column }), example);
        if (!madeInvalid || column === null) continue;
      }
      const examples = column === null ? this.#malformed : this.#entry(column).examples;
      if (examples.length < MOST_EXAMPLES) examples.push(example);
    }
    if (firstReject) this.#firstReject ||= describeError(locationOf(firstReject.row), firstReject.errors[0]);
    if (this.#rejected > this.#maxRejects && Number.isInteger(this.#maxRejects))
      this.#refuse(`More rows were rejected than the ${this.#maxRejects} that \`maxRejects\` allows.`);
  }

  /** The totals so far. */
  report(): Report {
    const report: Report = {
      rows: { read: this.rowsRead, written: this.#written, rejected: this.#rejected },
      columns: {},
      malformed: { count: this.#malformedCount, examples: [...this.#malformed] },
      ...this.#rules.report(),
      ...this.reading.entries(),
    };
    return this.#snapshots.assign(report, 'columns');
  }

  /** The final report. A share of rejects, and the limits of rules, can only be judged now. */
  close(): Report {
    if (exceeds(this.#maxRejects, this.#rejected, this.rowsRead)) {
      const share = limitText(this.#maxRejects);
      this.#refuse(`${this.#rejected} of ${this.rowsRead} rows were rejected, and \`maxRejects\` allows ${share}.`);
    }
    const report = { ...this.report(), ...this.#rules.report(this.#written) };
    const problems = limitProblems(this.#rules.limits, report);
    if (problems.length > 0) throw problemsError('The run has', problems);
    return report;
  }

  #refuse(cause: string): never {
    const problem: Problem = { code: 'TOO_MANY_REJECTS', message: `${cause} The first: ${this.#firstReject}` };
    throw new SchemacastError(problem.code, problem.message, { problems: [problem] });
  }

  #entry(path: string): Entry {
    this.#snapshots.touch(path);
    let entry = this.#columns.get(path);
    if (!entry) {
      entry = { invalid: 0, nulled: 0, lost: 0, markedNull: 0, filled: 0, dropped: 0, rescued: 0, examples: [] };
      this.#columns.set(path, entry);
    }
    return entry;
  }
}
