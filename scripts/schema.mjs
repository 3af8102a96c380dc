// The type `Report` gives results.json's JSON Schema, and that gives the code which checks and masks a report.
import { writeFileSync } from 'node:fs'
import Ajv from 'ajv/dist/2020.js'
import standaloneCode from 'ajv/dist/standalone/index.js'

export async function writeSchema() {
  const { createGenerator } = await import('ts-json-schema-generator')
  const options = { path: 'src/model/types.ts', skipTypeCheck: true, additionalProperties: true, topRef: false }
  const { definitions, ...report } = createGenerator({ ...options, sortProps: false }).createSchema('Report')
  const schema = {
    title: "goldgate's results.json",
    ...report,
    description: 'results.md describes the fields.',
    $schema: 'https://json-schema.org/draft/2020-12/schema',
    $defs: definitions,
  }
  // The generator writes draft 7. Every tuple here has items of one type.
  const in2020 = (key, value) => {
    if (key === '$ref') return value.replace('#/definitions/', '#/$defs/')
    return key === 'items' && Array.isArray(value) ? { ...value[0], title: undefined } : value
  }
  writeFileSync('docs/results.schema.json', `${JSON.stringify(schema, in2020, 2)}\n`)
}

/** A module whose function checks a report, and drops the fields that a later release has added. */
export function validatorFor(schema) {
  const ajv = new Ajv({ removeAdditional: 'all', messages: false, code: { source: true, esm: true } })
  const withoutDescriptions = (key, value) => (key === 'description' ? undefined : value)
  return standaloneCode(ajv, ajv.compile(JSON.parse(JSON.stringify(schema, withoutDescriptions))))
}

/** As src/model/shape.ts describes it. */
export function shapeOf(schema, root = schema) {
  if (schema.$ref) return shapeOf(root.$defs[schema.$ref.split('/').at(-1)], root)
  if (schema.items) return [shapeOf(schema.items, root)]
  if (schema.properties)
    return Object.fromEntries(Object.entries(schema.properties).map(([key, own]) => [key, shapeOf(own, root)]))
  return schema.type === 'string' && !schema.enum && !schema.const && !schema.pattern ? 'text' : 'exact'
}
