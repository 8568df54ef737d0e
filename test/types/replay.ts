import { parseSchema, simpleString, toDDL, toSparkJson, treeString } from '../../src/types/index.js';
import { attempt } from '../support/errors.js';

const printed = (schema) => ({
  json: toSparkJson(schema),
  toDDL: toDDL(schema),
  simpleString: simpleString(schema),
  treeString: treeString(schema),
});

function ourAnswer(ddl, lenient) {
  return attempt(() => {
    const schema = parseSchema(ddl);
    return lenient ? { json: toSparkJson(schema) } : printed(schema);
  });
}

/** Our answer and Spark's for one recorded piece of DDL. */
export function schemaAnswers({ id, ddl, error, pyspark, ...spark }) {
  const ours = ourAnswer(ddl, pyspark !== undefined);
  const { json, toDDL, simpleString, treeString } = spark;
  const theirs =
    pyspark?.type === 'struct' ? { json: pyspark } : error ? { error } : { json, toDDL, simpleString, treeString };
  return [
    { id, ddl, ...ours },
    { id, ddl, ...theirs },
  ];
}
