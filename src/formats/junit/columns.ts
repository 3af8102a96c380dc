import type { Attributes, Shape } from '../xml/scanner.js'

/** Where the values of a shape of `testcase` have the attributes that count, or 0 for one that it lacks. */
export type Columns = { shape: Shape } & Record<
  'name' | 'classname' | 'time' | 'file' | 'line' | 'status' | 'result',
  number
>

export function columnsOf(shape: Shape): Columns {
  const at = (key: string): number => shape.keys.indexOf(key) + 1
  return {
    shape,
    name: at('name'),
    classname: at('classname'),
    time: at('time'),
    file: at('file'),
    line: at('line'),
    status: at('status'),
    result: at('result'),
  }
}

/** One literal, which V8 makes in a fraction of the time that it takes to add each attribute. */
export function attributesIn(values: readonly string[], columns: Columns): Attributes {
  return {
    name: valueAt(values, columns.name),
    classname: valueAt(values, columns.classname),
    time: valueAt(values, columns.time),
    file: valueAt(values, columns.file),
    line: valueAt(values, columns.line),
    status: valueAt(values, columns.status),
    result: valueAt(values, columns.result),
  }
}

const valueAt = (values: readonly string[], column: number): string | undefined =>
  column > 0 ? values[column] : undefined
