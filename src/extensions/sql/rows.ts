import type { Statement } from 'sql.js';
import {
  ATTRIBUTE,
  checkLength,
  ELEMENT,
  encodeBase64,
  names,
  TableBuilder,
  tick,
  withLegalCharacters,
  XNode,
} from '../../interface/index.js';
import { javaDouble } from '../common/java-double.js';
import { SQL_NAMESPACE, type Parameter } from './parameters.js';

/** The declarations of sql.js lack the option. */
interface ExactRows {
  get(parameters: null, options: { useBigInt: true }): Parameter[];
}

const BINDINGS = [{ prefix: 'sql', uri: SQL_NAMESPACE }];

function textOf(value: NonNullable<Parameter>): string {
  if (typeof value === 'string') return withLegalCharacters(value);
  if (typeof value === 'number') return javaDouble(value);
  return typeof value === 'bigint' ? String(value) : encodeBase64(value);
}

/** Runs a statement to its end, and gives an `sql:row` for each row. A null has no column. */
export function rowsOf(statement: Statement): XNode[] {
  if (!statement.step()) return [];
  const columns = statement.getColumnNames().map((name) => withLegalCharacters(name));
  const [rowName, columnName] = ['row', 'column'].map((local) =>
    names.intern(ELEMENT, local, SQL_NAMESPACE, 'sql'),
  );
  const nameAttribute = names.intern(ATTRIBUTE, 'name');
  const builder = new TableBuilder();
  const roots: number[] = [];
  do {
    tick(columns.length);
    checkLength(builder.table.length);
    roots.push(builder.table.length);
    builder.startElement(rowName);
    builder.declareNamespaces(BINDINGS);
    (statement as unknown as ExactRows).get(null, { useBigInt: true }).forEach((value, index) => {
      if (value === null) return;
      builder.startElement(columnName);
      builder.attribute(nameAttribute, columns[index]);
      builder.text(textOf(value));
      builder.end();
    });
    builder.end();
  } while (statement.step());
  const table = builder.finish();
  return roots.map((root) => new XNode(table, root));
}
