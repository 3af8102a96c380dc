import type { Environment } from '../context.js'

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

/** Masks the token, the values of secret-looking variables, and well-known token shapes. */
export function redactor(env: Environment, token = ''): Redact {
  const values = Object.entries(env)
    .filter(([name]) => SECRET_NAME.test(name) && !POINTS_ELSEWHERE.test(name))
    // A diff puts a sign before each line, so a secret of several lines is masked line by line.
    .flatMap(([, value = '']) => value.split('\n').map((line) => line.trim()))
    .filter((value) => value.length >= SHORTEST_SECRET)
  // actions/checkout leaves the token in the git configuration in this form.
  const tokens = token ? [token, base64(`x-access-token:${token}`)] : []
  const secrets = [...new Set([...tokens, ...values].flatMap(spellings))].sort((a, b) => b.length - a.length)
  return (text) => {
    let result = text
    for (const secret of secrets) if (result.includes(secret)) result = result.replaceAll(secret, MASK)
    return result.search(ANY_SHAPE) < 0 ? result : result.replace(ANY_SHAPE, MASK)
  }
}

function spellings(secret: string): string[] {
  return [secret, JSON.stringify(secret).slice(1, -1), encodeURIComponent(secret.toWellFormed()), base64(secret)]
}

function base64(text: string): string {
  return Buffer.from(text).toString('base64')
}
