// The table of options gives action.yml, and action.yml gives the tables in the docs.
import { readFileSync, rmSync, writeFileSync } from 'node:fs'
import { resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { build } from 'esbuild'
import { dump, load } from 'js-yaml'
import { esbuildEmbed } from './embed.mjs'

async function declared() {
  const outfile = resolve(`node_modules/.cache/goldgate-interface-${process.pid}.mjs`)
  const contents = "export * from './src/settings/options.ts'; export * from './src/hosts/github/outputs.ts'"
  await build({
    stdin: { contents, resolveDir: process.cwd() },
    bundle: true,
    format: 'esm',
    platform: 'node',
    packages: 'external',
    outfile,
    plugins: [esbuildEmbed],
  })
  return import(pathToFileURL(outfile)).finally(() => rmSync(outfile))
}

function inputOf({ help, allowed, list, scope, expression, default: fallback }) {
  const notes = [
    allowed ? `${list ? 'Any' : 'One'} of: ${allowed.join(', ')}.` : list && 'One item per line.',
    scope === 'action' && 'Action only.',
  ]
  return {
    description: [help, ...notes].filter(Boolean).join(' '),
    default: expression ? `\${{ ${expression} }}` : fallback || undefined,
  }
}

export async function writeInterface() {
  const { OPTION_LIST, OUTPUTS } = await declared()
  const action = {
    name: 'goldgate',
    description: JSON.parse(readFileSync('package.json', 'utf8')).description,
    branding: { icon: 'check-square', color: 'yellow' },
    inputs: Object.fromEntries(
      OPTION_LIST.filter(({ scope }) => scope !== 'cli').map((option) => [option.name, inputOf(option)]),
    ),
    outputs: Object.fromEntries(Object.entries(OUTPUTS).map(([name, description]) => [name, { description }])),
    runs: { using: 'node24', main: 'dist/index.js' },
  }
  writeFileSync(
    'action.yml',
    `# Generated from src/settings/options.ts by npm run bundle.\n${dump(action, { lineWidth: 110, skipInvalid: true })}`,
  )

  const { inputs, outputs } = load(readFileSync('action.yml', 'utf8'))
  const cell = (text) => text.replace(/[|*<]/g, '\\$&')
  const tables = {
    inputs: [
      '| Input | Default | Meaning |\n|---|---|---|',
      ...Object.entries(inputs).map(
        ([name, input]) =>
          `| \`${name}\` | ${input.default ? `\`${input.default}\`` : ''} | ${cell(input.description)} |`,
      ),
    ],
    outputs: [
      '| Output | Meaning |\n|---|---|',
      ...Object.entries(outputs).map(([name, output]) => `| \`${name}\` | ${cell(output.description)} |`),
    ],
  }
  const page = readFileSync('docs/inputs.md', 'utf8').replace(
    /(<!-- (\w+): generated from action.yml -->\n)[\s\S]*?(<!-- end -->)/g,
    (_, start, name, end) => `${start}${tables[name].join('\n')}\n${end}`,
  )
  writeFileSync('docs/inputs.md', page)
}
