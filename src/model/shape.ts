import shape from '../../docs/results.schema.json?shape'

/** An outline of a stored value. `text` may hold anything, such as a secret. `exact` is a number, a hash or a word of ours. */
export type StoredShape = 'text' | 'exact' | [item: StoredShape] | Fields
export type Fields = { [key: string]: StoredShape }

export const REPORT_SHAPE = shape as Fields & { tests: [Fields & { diffs: [Fields] }] }

/** The value with only the fields that are stored, and with each text changed. `key` is the nearest field's. */
export function mapTexts<Value>(
  value: Value,
  own: StoredShape,
  change: (text: string, key: string) => string,
  key = '',
): Value {
  if (value === undefined || value === null || own === 'exact') return value
  if (own === 'text') return change(value as string, key) as Value
  if (Array.isArray(own)) return (value as unknown[]).map((item) => mapTexts(item, own[0], change, key)) as Value
  const fields: Record<string, unknown> = {}
  for (const name in value)
    if (Object.hasOwn(own, name)) fields[name] = mapTexts(value[name], own[name] as StoredShape, change, name)
  return fields as Value
}

/** Without the fields that only a stage on the way has needed. */
export function storedFields<Value extends object>(value: Value): Value {
  return Object.fromEntries(Object.entries(value).filter(([name]) => Object.hasOwn(REPORT_SHAPE, name))) as Value
}
