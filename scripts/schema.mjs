// The type `Report` gives results.json's JSON Schema, and that gives the code which checks and masks a report.
import { writeFileSync } from 'node:fs'
import Ajv from 'ajv/dist/2020.js'
import standaloneCode from 'ajv/dist/standalone/index.js'

const SCHEMAS = [
  { file: 'results', path: 'src/model/types.ts', type: 'Report', title: "goldgate's results.json", page: 'results.md' },
  {
    file: 'changes',
    path: 'src/model/change-list.ts',
    type: 'ChangeList',
    title: "goldgate's --reporter changes",
    page: 'agents.md',
  },
]

export async function writeSchemas() {
  for (const schema of SCHEMAS) await writeSchema(schema)
}

async function writeSchema({ file, path, type, title, page }) {
  const { createGenerator } = await import('ts-json-schema-generator')
  const options = { path, skipTypeCheck: true, additionalProperties: true, topRef: false }
  const { definitions, ...report } = createGenerator({ ...options, sortProps: false }).createSchema(type)
  const schema = {
    title,
    ...report,
    description: `${page} describes the fields.`,
    $schema: 'https://json-schema.org/draft/2020-12/schema',
    $defs: definitions,
  }
  // The generator writes draft 7. Every tuple here has items of one type.
  const in2020 = (key, value) => {
    if (key === '$ref') return value.replace('#/definitions/', '#/$defs/')
    return key === 'items' && Array.isArray(value) ? { ...value[0], title: undefined } : value
  }
  writeFileSync(`docs/${file}.schema.json`, `${JSON.stringify(schema, in2020, 2)}\n`)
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
