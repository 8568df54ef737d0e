// Takes converted rows the last step: the table's columns and types, the values that it makes itself, and the names
// that its data files have.

import { countBits } from '../../../columns/bitmap.js';
import { type Batch, batchOf, bytesOf, type Column, int64s, isValid, makeColumn } from '../../../columns/column.js';
import { takeRows } from '../../../columns/gather.js';
import type { IdentityColumn } from '../../../contracts/table.js';
import { SchemacastError } from '../../../errors/error.js';
import { problemsError } from '../../../errors/problems.js';
import { printable } from '../../../errors/quote.js';
import { analyzeCondition, analyzeExpression } from '../../../expressions/analyze.js';
import { evaluate, rowsThatAre } from '../../../expressions/evaluate.js';
import { fieldsWithin } from '../../../reconcile/policy/columns.js';
import type { Json, StructField, StructType } from '../../../types/model.js';
import { fieldOf, structOf } from '../../../types/nodes.js';
import { formatPath } from '../../../types/path.js';
import { castTo } from '../checks.js';
import { expressionOf, identityOf } from '../definition.js';
import { exactNumber, longOf } from '../log/exact-json.js';
import { type Project, type Projecting, projection, relabelled } from '../projection.js';
import { mappingModeOf, refusal, type TableState } from '../protocol.js';
import {
  declaredSchema,
  indexOfName,
  KEYS,
  mapFields,
  partitionIndices,
  storedSchema,
  withoutInternals,
} from '../schema.js';
import { withSchema } from './evolution.js';
import type { Fitted } from './target.js';

/** Changes the table's columns in place. */
type Step = (columns: Column[], length: number) => void;

/** Gives out the values of an identity column, after the last that the table gave out. */
class Sequence {
  readonly #name: string;
  readonly #start: bigint;
  readonly #step: bigint;
  #next: bigint;
  /** The last value that this load gave out. */
  last?: bigint;

  constructor({ name, metadata }: StructField, { start, step }: IdentityColumn) {
    this.#name = name;
    this.#start = BigInt(start);
    this.#step = BigInt(step);
    const mark = longOf(metadata[KEYS.identityMark]);
    // A mark that was set by hand may lie between two steps, or before the start.
    const isBehind = mark === undefined || (mark - this.#start) * this.#step < 0n;
    this.#next = isBehind ? this.#start : this.#start + ((mark - this.#start) / this.#step + 1n) * this.#step;
  }

  filled(column: Column): Column {
    const values = int64s(column).slice();
    for (let row = 0; row < column.length; row++) {
      if (isValid(column, row)) continue;
      if (BigInt.asIntN(64, this.#next) !== this.#next)
        throw new SchemacastError(
          'CAST_OVERFLOW',
          printable(`The identity column ${this.#name} has run out of values.`),
        );
      values[row] = this.#next;
      this.last = this.#next;
      this.#next += this.#step;
    }
    return makeColumn(column.type, column.length, { data: bytesOf(values) });
  }
}

function physicalSchema(stored: StructType, isMapped: boolean): StructType {
  if (!isMapped) return withoutInternals(stored);
  return mapFields(stored, ({ dataType, nullable, metadata }) =>
    fieldOf(metadata[KEYS.physicalName] as string, dataType, nullable, { 'parquet.field.id': metadata[KEYS.id] }),
  );
}

export class TableRows {
  /** Under physical names. It has the partition columns too, and no VOID column, which is never stored. */
  readonly schema: StructType;
  /** The positions of the partition columns in `schema`. */
  readonly partitions: readonly number[];
  readonly #state: TableState;
  readonly #stored: StructType;
  readonly #project: Project;
  readonly #steps: Step[] = [];
  readonly #sequences = new Map<string, Sequence>();

  constructor(
    state: TableState,
    output: StructType,
    fitted: Pick<Fitted, 'defaults' | 'lateChecks'>,
    timeZone: string,
  ) {
    this.#state = state;
    this.#stored = storedSchema(state);
    const declared = declaredSchema(this.#stored);
    const kept = structOf(this.#stored.fields.filter(({ dataType }) => dataType.kind !== 'void'));
    this.schema = physicalSchema(kept, mappingModeOf(state) !== 'none');
    this.partitions = partitionIndices(state, kept);
    for (const [path, { dataType }] of fieldsWithin(kept)) {
      const isPartition = path.length === 1 && this.partitions.includes(indexOfName(kept.fields, path[0]));
      if (dataType.kind === 'void' || (isPartition && dataType.kind === 'binary'))
        throw refusal(
          state,
          'write',
          `${formatPath(path)} is a ${isPartition ? 'BINARY partition' : 'VOID field'}. Use Spark for it.`,
        );
    }
    const projecting: Projecting = {
      find: (fields, { name }) => indexOfName(fields, name),
      allows: () => true,
      misfit: (cause) =>
        new SchemacastError('INCOMPATIBLE_DATA_FOR_TABLE', printable(`${cause}. Give it the table's type.`)),
      timeZone,
    };
    this.#project = projection(output, declared, projecting);

    for (const [index, field] of declared.fields.entries()) {
      const [identity, constant] = [identityOf(field), fitted.defaults.get(field.name)];
      if (identity) {
        const sequence = new Sequence(field, identity);
        this.#sequences.set(field.name, sequence);
        this.#fill(index, (columns) => sequence.filled(columns[index]));
      } else if (constant && indexOfName(output.fields, field.name) < 0)
        this.#fill(index, (_, length) => takeRows(constant, new Int32Array(length)));
    }
    for (const [index, field] of declared.fields.entries()) {
      const stated = expressionOf(field, 'generated');
      if (stated === undefined) continue;
      if (fitted.lateChecks.some((check) => check.stated === stated))
        throw refusal(state, 'write', `${field.name} is generated from an identity column. Use Spark for it.`);
      // The plan has set aside each row for which this fails, or whose own value is another.
      const expression = analyzeExpression(castTo(stated, field.dataType), declared, timeZone);
      const project = projection(expression.type, field.dataType, projecting, [field.name]);
      this.#fill(index, (children, length) => project(evaluate(expression, { children, length }).column));
    }
    for (const { name, stated } of fitted.lateChecks) {
      const condition = analyzeCondition(stated, declared, timeZone);
      this.#steps.push((children, length) => {
        const { column, failures } = evaluate(condition, { children, length });
        if (!failures?.some(Boolean) && countBits(rowsThatAre(true, column), length) === length) return;
        const message = `A row breaks the constraint ${name} (${stated}). It reads an identity column, so the row cannot be set aside.`;
        throw problemsError('The load has', [{ code: 'INCOMPATIBLE_DATA_FOR_TABLE', message: printable(message) }]);
      });
    }
  }

  #fill(index: number, make: (columns: readonly Column[], length: number) => Column): void {
    this.#steps.push((columns, length) => {
      columns[index] = make(columns, length);
    });
  }

  complete(batch: Batch): Batch {
    const columns = [...this.#project(batch).children];
    for (const step of this.#steps) step(columns, batch.length);
    const kept = columns.filter((_, index) => this.#stored.fields[index].dataType.kind !== 'void');
    return relabelled(batchOf(this.schema, batch.length, kept), this.schema);
  }

  /** The table with the last identity values that were given out, or undefined if none was. */
  withIdentityMarks(): TableState | undefined {
    if ([...this.#sequences.values()].every(({ last }) => last === undefined)) return undefined;
    const fields = this.#stored.fields.map(({ name, dataType, nullable, metadata }) => {
      const last = this.#sequences.get(name)?.last;
      const mark: Record<string, Json> = last === undefined ? {} : { [KEYS.identityMark]: exactNumber(last) };
      return fieldOf(name, dataType, nullable, { ...metadata, ...mark });
    });
    return withSchema(this.#state, structOf(fields));
  }
}
