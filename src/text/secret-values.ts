import { unescape as percentDecoded } from 'node:querystring'
import { isObject, parseJson } from './json.js'

// Tells the secrets among variables, by their names and by what their values hold.

export type NamedValues = Record<string, string | undefined>

export interface Secret {
  value: string
  /** A URL's password that is too short or too common to mask anywhere but between `:` and `@`. */
  isOnlyInUrl?: true
}

// Names are matched in capitals, with `_` between their words.
/** DB_PASSWORD, PGPASSWORD, TOKEN_FOR_CI, but not TOKENIZER */
const SECRET_WORD =
  /(?:TOKEN|SECRETS?|PASSWORD|PASSWD|PASSPHRASE|CREDENTIALS?|(?:API|ACCESS|PRIVATE|SECRET)_?KEY)(?:_|$)/
/** DB_PASS, MYSQL_PWD, SSHPASS, SMTP_PASS_2, but not BYPASS, PASS_LIST or PWD */
const PASSWORD_WORD = /(?:^PASS$|(?:_|DB|PG|SSH|SQL|MAIL|SMTP|STORE|KEY)PASS|(?:_|DB|SQL)PWD?|_CREDS)(?:_|$)/
/** These often name something else, such as SORT_KEY, so their values must not be plain words. */
const KEY_WORD = /(?:^|_)(?:KEYS?|AUTH|AUTHORIZATION|PAT|SALT|PEPPER|JWT|COOKIE)(?:_|$)/
const OTHER_KEY = /(?:PUB|PUBLIC|PUBLISHABLE|CACHE|SORT|PARTITION|FOREIGN|PROJECT|ISSUE|STEP|GROUP|OBJECT|ROUTING)_KEY/
/** TOKEN_FILE, PASSWORD_RESET_HOST */
const ABOUT_A_SECRET =
  /_(?:FILE|PATH|DIR|URL|URI|ENDPOINT|HOST|HOSTNAME|SERVER|DOMAIN|PORT|SOCK|REGION|NAME|USER|USERNAME|EMAIL|ISSUER|AUDIENCE|TYPE|ALGORITHM|PREFIX|TTL)$/

// Masking a short value such as "true" would wreck ordinary text and hide nothing.
const SHORTEST = 8
/** For one such as `s3cr3t`, which is neither a word nor a number. */
const SHORTEST_MIXED = 6
const PLACEHOLDER = /^(?:password|postgres|changeme|localhost|undefined|disabled|required)$/i
/** created_at, Amsterdam */
const PLAIN_WORDS = /^\p{Lu}?[\p{Ll} _.-]{1,14}$/u
/** /run/secrets/key.json, ./key.pem, C:\keys\a. Base64 may start with a slash too, and then has no other sign. */
const PATH = /^(?:[.~]{1,2}\/|[A-Z]:\\|\/(?![A-Za-z0-9+/=]*[A-Z][a-z]*[A-Z0-9][A-Za-z0-9+/=]*$))/
/** The path of a webhook, or the user of https://TOKEN@host */
const LONG_CODE = /(?=[\w-]{0,19}\d)[\w-]{20}/

/** `app:p@ss@db/shop`, which follows `://`. `db:5432/a@b` has no password. */
const USER_AND_PASSWORD = /^([^\s:/@]*)(?::(?!\d+[/?])([^\s@]+(?:@[^\s@/?,]*)*))?@/
/** Go's address of MySQL, which has no scheme: app:password@tcp(db)/shop */
const MYSQL_ADDRESS = /^[^\s:/@]+:.+@(?:tcp|unix)\(/
/** `Password=a;`, `?api_key=a&` and `password='a b'`, as connection strings and flags have them. */
const SETTING = /(?<![\w.-])([\w.-]+)=(?:"([^"]*)"|'([^']*)'|([^\s;&"'?]+))/g

export function secretsIn(variables: NamedValues): Secret[] {
  return Object.entries(variables).flatMap(([name, value]) => (value ? secretsOf(name, value.trim()) : []))
}

function secretsOf(name: string, value: string): Secret[] {
  const fields = value.startsWith('{') ? secretFieldsOf(parseJson(value)) : []
  if (fields.length > 0) return fields
  const settings = Array.from(value.matchAll(SETTING), ([, key = '', ...values]) => namedSecrets(key, values.join('')))
  return [...namedSecrets(name, value), ...settings.flat(), ...passwordsOfUrls(value)]
}

/** A service account's JSON also has hosts and names, which stay readable. */
function secretFieldsOf(document: unknown): Secret[] {
  return Object.entries(isObject(document) ? document : {}).flatMap(([key, value]) =>
    typeof value === 'string' ? secretsOf(key, value) : secretFieldsOf(value),
  )
}

function namedSecrets(name: string, value: string): Secret[] {
  const words = name
    .replace(/(?<=[a-z])(?=[A-Z])|[.-]/g, '_')
    .toUpperCase()
    .replace(/\d+$/, '')
  const afterHost = afterHostOf(value)
  if (words.includes('WEBHOOK') && afterHost && LONG_CODE.test(afterHost)) return [{ value: afterHost }]
  const isKey = KEY_WORD.test(words) && !OTHER_KEY.test(words) && !PLAIN_WORDS.test(value)
  const isSecret = SECRET_WORD.test(words) || PASSWORD_WORD.test(words) || isKey
  if (!isSecret || ABOUT_A_SECRET.test(words) || PATH.test(value)) return []
  // A diff puts a sign before each line, so a secret of several lines is masked line by line.
  const lines = (afterHost ?? value).split(/\n|\\n/).map((line) => line.trim())
  return lines.filter((line) => isTelling(line) && !line.startsWith('-----')).map((line) => ({ value: line }))
}

/** The path and the query. Undefined for a value that is no URL. */
export const afterHostOf = (value: string): string | undefined => /^\w+:\/\/[^/\s]*(?![^/])\/?(\S*)$/.exec(value)?.[1]

function isTelling(value: string): boolean {
  const isMixed = /[a-z]/i.test(value) && /[^a-z\s_.-]/i.test(value)
  return value.length >= (isMixed ? SHORTEST_MIXED : SHORTEST) && !PLACEHOLDER.test(value)
}

function passwordsOfUrls(text: string): Secret[] {
  const addresses = MYSQL_ADDRESS.test(text) ? [text] : text.split('://').slice(1)
  return addresses.flatMap((address): Secret[] => {
    const [, user = '', password] = USER_AND_PASSWORD.exec(address) ?? []
    const token = LONG_CODE.test(user) ? [{ value: user }] : []
    if (!password) return token
    const isCommon = !isTelling(password) || password === user
    if (isCommon) return [...token, { value: password, isOnlyInUrl: true }]
    return [...token, { value: password }, { value: percentDecoded(password) }]
  })
}
