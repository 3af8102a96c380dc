import { isObject, parseJson } from '../formats/json.js'

/** Names a matrix job as GitHub does, by its values. Empty outside a matrix. */
export function legOf(matrix: string): string {
  return valuesOf(parseJson(matrix)).join(', ')
}

function valuesOf(value: unknown): string[] {
  if (isObject(value) || Array.isArray(value)) return Object.values(value).flatMap(valuesOf)
  return value === undefined || value === null || value === '' ? [] : [String(value)]
}
