export type Redact = (text: string) => string

const MASK = '***'
const SECRET_NAME = /(^|_)(TOKEN|SECRET|PASSWORD|PASSWD|PASSPHRASE|CREDENTIALS?|(API|ACCESS|PRIVATE|SECRET)_?KEY)(_|$)/i
const POINTS_ELSEWHERE = /_(FILE|PATH|DIR|URL|NAME|TYPE)$/i
// Masking a short value such as "true" would wreck ordinary text and hide nothing.
const SHORTEST_SECRET = 8

const TOKEN_SHAPES = [
  /gh[pousr]_[A-Za-z0-9_.-]{36,2000}/,
  /github_pat_\w{22,255}/,
  /glpat-[\w-]{20,255}/,
  /npm_[A-Za-z0-9]{36}/,
  /pypi-AgE[\w-]{50,2000}/,
  /xox[abeprs]-[A-Za-z0-9-]{10,255}/,
  /(?:AKIA|ASIA)[0-9A-Z]{16}\b/,
  /AIza[\w-]{35}/,
  /[sr]k_live_[A-Za-z0-9]{24,255}/,
]
const ANY_SHAPE = new RegExp(`\\b(?:${TOKEN_SHAPES.map((shape) => shape.source).join('|')})`, 'g')

/**
 * Masks the token, the values of secret-looking variables, and well-known token shapes. `isPublic` exempts
 * any of them but the token and the `masked` values, and is asked only about those that some text holds.
 */
export function redactor(
  env: Record<string, string | undefined>,
  token = '',
  isPublic: (value: string) => boolean = () => false,
  masked: readonly string[] = [],
): Redact {
  const values = Object.entries(env)
    .filter(([name]) => SECRET_NAME.test(name) && !POINTS_ELSEWHERE.test(name))
    // A diff puts a sign before each line, so a secret of several lines is masked line by line.
    .flatMap(([, value = '']) => value.split('\n').map((line) => line.trim()))
    .filter((value) => value.length >= SHORTEST_SECRET)
  // actions/checkout leaves the token in the git configuration in this form.
  const tokens = [...(token ? [token, base64(`x-access-token:${token}`)] : []), ...masked]
  const secrets = [...new Set([...tokens, ...values])]
    .flatMap((value) => [...new Set(spellings(value))].map((spelling) => ({ spelling, value })))
    .sort((a, b) => b.spelling.length - a.spelling.length)
  const answers = new Map(tokens.map((value) => [value, false]))
  const isExempt = (value: string): boolean => {
    if (!answers.has(value)) answers.set(value, isPublic(value))
    return answers.get(value) as boolean
  }
  return (text) => {
    let result = text
    for (const { spelling, value } of secrets)
      if (result.includes(spelling) && !isExempt(value)) result = result.replaceAll(spelling, MASK)
    return result.search(ANY_SHAPE) < 0
      ? result
      : result.replace(ANY_SHAPE, (found) => (isExempt(found) ? found : MASK))
  }
}

function spellings(secret: string): string[] {
  return [secret, JSON.stringify(secret).slice(1, -1), encodeURIComponent(secret.toWellFormed()), base64(secret)]
}

function base64(text: string): string {
  return Buffer.from(text).toString('base64')
}
