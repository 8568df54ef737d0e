// What a table is beside its schema, as CREATE TABLE, a Delta log or Iceberg's metadata states it. Migrations need it,
// since a column that a table is partitioned, checked or sorted by cannot be changed freely. Every `column` is a path
// as `formatPath` writes it, and every expression is Spark SQL as it was written.

/** A column, or a function of one such as `bucket(16, id)`. */
export interface Transform {
  /** In Spark's words: `identity`, `years`, `months`, `days`, `hours`, `bucket`, `truncate`, or another that a catalog knows. */
  readonly transform: string;
  readonly column: string;
  /** The number of buckets, or the width to truncate to. */
  readonly size?: number;
}

export interface SortField extends Transform {
  readonly descending: boolean;
  readonly nullsFirst: boolean;
}

export type TableConstraint =
  | { readonly kind: 'check'; readonly name?: string; readonly condition: string }
  | { readonly kind: 'primaryKey' | 'unique'; readonly name?: string; readonly columns: readonly string[] }
  | {
      readonly kind: 'foreignKey';
      readonly name?: string;
      readonly columns: readonly string[];
      /** The other table, with its columns if they were given. */
      readonly references: string;
    };

export interface IdentityColumn {
  /** GENERATED ALWAYS, and not BY DEFAULT. */
  readonly always: boolean;
  /** Digits, since they may need 64 bits. */
  readonly start: string;
  readonly step: string;
}

/** A key is left out when the table has nothing to say under it. */
export interface TableDefinition {
  /** As it would stand in SQL, such as `shop.orders`. */
  readonly name?: string;
  /** In lower case: `delta`, `iceberg`, `parquet`, `hive`. */
  readonly provider?: string;
  readonly location?: string;
  readonly comment?: string;
  readonly properties?: Readonly<Record<string, string>>;
  readonly partitions?: readonly Transform[];
  /** The columns of CLUSTER BY. */
  readonly clustering?: readonly string[];
  /** CLUSTERED BY ... INTO n BUCKETS. */
  readonly buckets?: { readonly count: number; readonly columns: readonly string[] };
  readonly sortOrder?: readonly SortField[];
  readonly constraints?: readonly TableConstraint[];
  /** The expression of each generated column. */
  readonly generated?: Readonly<Record<string, string>>;
  readonly identity?: Readonly<Record<string, IdentityColumn>>;
  /** The expression after each DEFAULT. */
  readonly defaults?: Readonly<Record<string, string>>;
  /** Iceberg's identifier fields. */
  readonly identifierFields?: readonly string[];
}
