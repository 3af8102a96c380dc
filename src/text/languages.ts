import { posix } from 'node:path'

/** What it takes to tell a language's code from the rest. */
export interface Language {
  name: string
  extensions: string[]
  comments: RegExp[]
  strings: RegExp[]
  /** A statement at the left margin that, with all below it, holds nothing to run. */
  declaration?: RegExp
  /** Nothing outside a function's body runs. */
  runsOnlyBodies?: true
  /** Braces are never blocks, and only brackets or a backslash continue a line. */
  isIndented?: true
}

const SLASHES = [/\/\/.*/, /\/\*[\s\S]*?(?:\*\/|$)/]
// Not PHP's attributes, #[Pure], nor Perl's $#list.
const HASH = /(?<!\$)#(?!\[).*/
const DASHES = [/--\[\[[\s\S]*?(?:\]\]|$)/, /--.*/]

const DOUBLE = /"(?:[^"\\\n]|\\[\s\S])*"/
const SINGLE = /'(?:[^'\\\n]|\\[\s\S])*'/
// What is never closed ends with the file, so that it is not searched for again from each later quote.
const LONG_DOUBLE = /"(?:[^"\\]|\\[\s\S]?)*(?:"|$)/
const LONG_SINGLE = /'(?:[^'\\]|\\[\s\S]?)*(?:'|$)/
const TRIPLE = [/"""[\s\S]*?"""/, /'''[\s\S]*?'''/]
// 'a' and '\n', but not Rust's lifetimes.
const CHARACTER = /'(?:[^'\\\n]|\\[^\n][^'\n]{0,8})'/
// ${ok ? `a` : f({ b })}
const PLACEHOLDER = /\$\{(?:[^{}`]|`[^`]*`|\{[^{}]*\}){0,2000}\}/
const TEMPLATE = new RegExp(`\`(?:${PLACEHOLDER.source}|[^\`\\\\]|\\\\[\\s\\S]?)*(?:\`|$)`)
// /[(]/, where a value is expected and so no division is meant.
const PATTERN = /\/(?<=(?:[(,=:[!&|?;~]|=>|return)\s{0,40}\/)(?:[^/\\[\n]|\\.|\[(?:[^\]\\\n]|\\.){0,200}\]){1,1000}\//
// r"a\", and r##"a "# b"##
const RAW_STRING = /(?<!\w)b?r(?<hashes>#*)"[\s\S]*?(?:"\k<hashes>|$)/
// <<~SQL … SQL, and <<<'EOT' … EOT
const HEREDOC = /<<[<~-]?['"]?(?<end>[A-Z_]+)['"]?.*\n(?:.*\n){0,1000}?[ \t]*\k<end>\b/

const BRACED = { comments: SLASHES, strings: [...TRIPLE, DOUBLE, SINGLE] }
const COMPILED = { ...BRACED, runsOnlyBodies: true } as const

const LANGUAGES: Language[] = [
  {
    name: 'JavaScript',
    extensions: ['js', 'jsx', 'mjs', 'cjs', 'ts', 'tsx', 'mts', 'cts'],
    comments: SLASHES,
    strings: [DOUBLE, SINGLE, TEMPLATE, PATTERN],
    // import …, export * from …, export type { A }, export interface A, type A = …, declare …
    declaration: /^(?:import\b(?!\()|export (?:type )?[*{]|(?:export )?(?:default )?(?:declare|interface|type) \w)/,
  },
  // A tool that measures scripts need not measure these.
  ...['vue', 'svelte'].map((name) => ({
    name,
    extensions: [name],
    comments: SLASHES,
    strings: [DOUBLE, SINGLE, TEMPLATE],
  })),
  {
    name: 'Python',
    extensions: ['py'],
    comments: [HASH],
    strings: [...TRIPLE, DOUBLE, SINGLE],
    // import a, from . import b, type A = …, __all__, if TYPE_CHECKING:, class A(Protocol):
    declaration:
      /^(?:(?:import|from|type) \w|from \.|__all__|if (?:\w+\.)?TYPE_CHECKING|class .*\b(?:Protocol|TypedDict)\b)/,
    isIndented: true,
  },
  {
    name: 'Ruby',
    extensions: ['rb'],
    comments: [HASH],
    strings: [HEREDOC, DOUBLE, SINGLE, PATTERN],
    declaration: /^require/,
  },
  {
    name: 'PHP',
    extensions: ['php'],
    comments: [...SLASHES, HASH],
    strings: [HEREDOC, LONG_DOUBLE, LONG_SINGLE],
    // <?php, namespace A\B;, use …, interface …, declare(…)
    declaration: /^(?:<\?php\s*$|(?:<\?php\s+)?(?:namespace [\w\\]+;|use |interface |declare\())/,
  },
  { ...COMPILED, name: 'Go', extensions: ['go'], strings: [DOUBLE, CHARACTER, /`[^`]*`/] },
  { ...COMPILED, name: 'Rust', extensions: ['rs'], strings: [RAW_STRING, LONG_DOUBLE, CHARACTER] },
  {
    ...COMPILED,
    name: 'C',
    extensions: ['c', 'h', 'cc', 'cpp', 'cxx', 'hh', 'hpp', 'hxx', 'm', 'mm'],
    strings: [DOUBLE, CHARACTER],
  },
  {
    ...BRACED,
    name: 'Java',
    extensions: ['java'],
    // Any class has code, if only its constructor.
    declaration: /^(?:package |import |@|(?:open )?module |(?:[\w-]+ )*@?interface )/,
  },
  { ...COMPILED, name: 'C#', extensions: ['cs'], strings: [/@"[^"]*"/, ...BRACED.strings] },
  { ...COMPILED, name: 'Swift', extensions: ['swift'] },
  { ...BRACED, name: 'Kotlin', extensions: ['kt'], declaration: /^(?:package|import|typealias|(?:\w+ )*interface) / },
  { ...BRACED, name: 'Scala', extensions: ['scala'], declaration: /^(?:package|import) / },
  { ...BRACED, name: 'Groovy', extensions: ['groovy'], declaration: /^(?:package|import|interface) / },
  { ...BRACED, name: 'Dart', extensions: ['dart'], declaration: /^(?:import|export|library|part|typedef)\b/ },
  { name: 'Elixir', extensions: ['ex'], comments: [HASH], strings: [...TRIPLE, DOUBLE, SINGLE] },
  { name: 'Perl', extensions: ['pl', 'pm'], comments: [HASH], strings: [HEREDOC, DOUBLE, SINGLE, PATTERN] },
  { name: 'Lua', extensions: ['lua'], comments: DASHES, strings: [DOUBLE, SINGLE] },
]

const BY_EXTENSION = new Map(LANGUAGES.flatMap((language) => language.extensions.map((own) => [`.${own}`, language])))

export const isSource = (path: string): boolean => BY_EXTENSION.has(posix.extname(path))

/** An unknown extension is a language of its own, with the commonest comments and strings. */
export function languageOf(path: string): Language {
  const name = posix.extname(path)
  return BY_EXTENSION.get(name) ?? { name, extensions: [], comments: [...SLASHES, HASH], strings: [DOUBLE, SINGLE] }
}
