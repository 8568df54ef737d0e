import fc from 'fast-check';
import { expect, test } from 'vitest';
import { pysparkCode } from '../../src/dialects/source-code/constructors.js';
import { toDDL } from '../../src/index.js';
import { structTypes } from '../support/arbitraries.js';
import { awkwardSchema } from '../support/awkward-schema.js';
import { contractOf, ddlOf, refusalOf, uncheckedOf } from './support.js';

const CUT_SHORT = `m: map<string, int8>
  child 0, entries: struct<key: string not null, value: int8> not null
      child 0, key: string not null
      child 1, value: int8
  -- field metadata --
  k: 'v
z'
c: d: struct<first: list<item: int8 not null>, seco (... 15 chars omitted) not null
  child 0, first: list<item: int8 not null>
      child 0, item: int8 not null
  child 1, second: timestamp[us]
-- schema metadata --
pandas: 'xxxx' + 136`;

const INFO = `<class 'pandas.DataFrame'>
RangeIndex: 1 entries, 0 to 0
Data columns (total 2 columns):
 #   Column  Non-Null Count  Dtype
---  ------  --------------  -----
 0   a       1 non-null      int64
 1   b c     1 non-null      str  
dtypes: int64(1), str(1)`;

test.each([
  ['>>> df.dtypes\nid      Int32\nname   object\ndtype: object', 'id INT,name STRING'],
  [INFO, 'a BIGINT,`b c` STRING'],
  ["{'a': dtype('int64'), 'b': <StringDtype(na_value=nan)>}", 'a BIGINT,b STRING'],
  ["[('id', 'int'), ('tags', 'array<string>')]", 'id INT,tags ARRAY<STRING>'],
  ["dtype([('a', '<i4'), ('b', '<U10', (2,)), ('c', [('x', '<f8')])])", 'a INT,b ARRAY<STRING>,c STRUCT<x: DOUBLE>'],
  ["{'names': ['a', 'b'], 'formats': ['i1', '<f8'], 'offsets': [0, 8], 'itemsize': 16}", 'a TINYINT,b DOUBLE'],
  [CUT_SHORT, 'm MAP<STRING, TINYINT>,`c: d` STRUCT<first: ARRAY<TINYINT>, second: TIMESTAMP_NTZ> NOT NULL'],
  ['schema: int64', 'schema BIGINT'],
  [
    "Schema({'a': UInt8, 'b': Datetime(time_unit='us', time_zone='UTC'), 'c': Array(Int8, shape=(2, 3))})",
    'a SMALLINT,b TIMESTAMP,c ARRAY<ARRAY<TINYINT>>',
  ],
  [
    'StructType(List(StructField(a,DecimalType(9,2),false),StructField(b,ArrayType(LongType,true),true)))',
    'a DECIMAL(9,2) NOT NULL,b ARRAY<BIGINT>',
  ],
  [
    "import pyspark.sql.types as T\nkey = T.StructField('a', T.LongType(), nullable=False)\ns = T.StructType([key]) \\\n  .add('b', 'date')",
    'a BIGINT NOT NULL,b DATE',
  ],
  [
    "import pyarrow as pa\nS = pa.schema([('a', pa.int8()), pa.field('b', pa.string(), nullable=False)])",
    'a TINYINT,b STRING NOT NULL',
  ],
])('%j is %s', (text, ddl) => {
  expect(ddlOf(text)).toBe(ddl);
});

test('the PySpark form of any schema reads back as that schema', () => {
  const readsBack = (schema) => void expect(contractOf(pysparkCode(schema)).schema).toEqual(schema);
  readsBack(awkwardSchema);
  fc.assert(fc.property(structTypes(), readsBack));
});

const MODELS = `
from __future__ import annotations
import datetime as dt
from dataclasses import dataclass, field
from decimal import Decimal
from enum import Enum
from typing import Annotated, ClassVar, Literal, NotRequired, Optional, TypedDict
from pydantic import BaseModel, ConfigDict, EmailStr, Field, PositiveInt, constr, field_validator

MOST = 1_000
Money = Annotated[Decimal, Field(max_digits=9, decimal_places=2, ge=0)]

class Status(str, Enum):
    OPEN = "open"  # the default
    DONE = 'done'

class Tags(TypedDict, total=False):
    colour: str

class Line(TypedDict):
    sku: constr(pattern=r"^\\d+$")
    count: NotRequired[PositiveInt]

@dataclass
class Point:
    """class Nothing:
    z: int"""
    KIND: ClassVar[str] = "point"
    x: float
    seen: list[dt.datetime | None] = field(default_factory=list)

class Base(BaseModel):
    id: int = Field(..., le=MOST, description="The " "key")

class Order(Base):
    _cache: dict = {}
    total: Optional[Money]
    status: Status = Status.OPEN
    kind: Literal["a", "b", None]
    mail: EmailStr = Field(alias="e-mail")
    lines: "list[Line]"

    @field_validator("mail")
    def known(cls, value):
        inner: int = 1
        return value
`;

test('the last class is the default, with its inherited fields, precision, rules and defaults', () => {
  const contract = contractOf(MODELS);
  expect(toDDL(contract.schema)).toBe(
    "id BIGINT NOT NULL COMMENT 'The key',total DECIMAL(9,2),status STRING NOT NULL,kind STRING,`e-mail` STRING NOT NULL,lines ARRAY<STRUCT<sku: STRING NOT NULL, count: BIGINT>> NOT NULL",
  );
  expect(contract.policy.columns).toEqual({
    id: { max: 1000 },
    total: { min: 0 },
    status: { in: ['open', 'done'], default: 'open' },
    kind: { in: ['a', 'b'] },
    'lines.element.sku': { pattern: '^\\d+$' },
    'lines.element.count': { min: 1 },
  });
  expect(uncheckedOf(contract)).toEqual(['Order.known', 'e-mail: EmailStr']);
  expect(ddlOf(MODELS, { model: 'Point' })).toBe('x DOUBLE NOT NULL,seen ARRAY<TIMESTAMP> NOT NULL');
  expect(ddlOf(MODELS, { model: 'Tags' })).toBe('colour STRING');
});

test.each([
  ['from base import Audited\nclass A(Audited):\n  a: int', 'inherits from "Audited"'],
  ['class A:\n  a: Other', '"Other" is not a type that is known'],
  ['class A:\n  a: T', '"T" is not a type that is known'],
  ['class A:\n  a: "list[A]"', 'holds itself'],
  ['class A(BaseModel):\n  model_config = ConfigDict(alias_generator=to_camel)\n  a_b: int', 'with a function'],
  ['fields = [StructField("a", LongType())]\nfields.append(other)\ns = StructType(fields)', 'without running the file'],
  ['s = StructType([StructField(name, LongType()) for name in names])', 'without running the file'],
  [
    's = StructType([StructField("a", LongType())])\nif wide:\n  s = s.add("b", LongType())',
    'without running the file',
  ],
  ['import os\nos.remove("x")', 'holds no schema'],
  ['class A:\n  a: list[int', 'line 2: a bracket is never closed'],
])('%j is refused', (text, message) => {
  expect(refusalOf(text)).toContain(message);
});
