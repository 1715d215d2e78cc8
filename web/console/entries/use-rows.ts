import { useRef, useState } from 'react';

/** The key stays with its row while others come, go and move, so React keeps the row's inputs. */
interface KeyedRow<Row> {
  readonly row: Row;
  readonly key: string;
}

interface Rows<Row> {
  readonly rows: readonly KeyedRow<Row>[];
  update(rows: readonly KeyedRow<Row>[]): void;
  /** Returns the new row's key. */
  add(row: Row): string;
}

/** The rows of an editable list. It keeps them itself, since half-typed ones have no place in an entry. */
export function useRows<Row>(initial: readonly Row[], onChange: (rows: Row[]) => void): Rows<Row> {
  const [rows, setRows] = useState<Rows<Row>['rows']>(() =>
    initial.map((row, at) => ({ row, key: String(at) })),
  );
  const nextKey = useRef(initial.length);

  function update(next: Rows<Row>['rows']): void {
    setRows(next);
    onChange(next.map(({ row }) => row));
  }

  function add(row: Row): string {
    const key = String(nextKey.current++);
    update([...rows, { row, key }]);
    return key;
  }

  return { rows, update, add };
}
