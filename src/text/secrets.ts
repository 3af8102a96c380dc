import { once } from '../model/once.js'
import { afterHostOf, type NamedValues, type Secret, secretsIn } from './secret-values.js'
import { type TextRange, tokensIn } from './tokens.js'

export type Redact = (text: string) => string

export const MASK = '***'
/** This much of a secret is masked wherever it stands. pytest leaves 12 characters at each end of a long value. */
const PIECE = 12
/** A piece such as `-integration` or `000000000000` may be there by chance, and has to be this long. */
const PLAIN_PIECE = 20
const PLAIN = /^[a-z]*[-_./: ][-_./: a-z]*$|^(.)\1+$/
/** The search samples this many characters at a time, and looks closer only where some piece has them. */
const SAMPLE = 4
const HASHES = 2 ** 20

/** A text to look for: a piece of a secret, or a short one whole. */
interface SecretPiece {
  /** The characters at each end that only show where it stands, and are not masked. */
  margin: number
  /** It is masked even if the repository shows it. */
  isCertain: boolean
}

/** Is given what was found, and the part of the text to mask for it. */
type Take = (found: string, start: number, end: number) => void

/**
 * Masks known secrets, long pieces of them, and the usual shapes of tokens. Its time goes by the length of the text,
 * however many secrets there are.
 */
export class Masker {
  private readonly pieces = new Map<string, SecretPiece>()
  private readonly lengths = new Set<number>()
  /** By the hash of a sample, whether any piece may have it. */
  private readonly samples = new Uint8Array(HASHES)
  private readonly shown: () => Set<string>

  /** What `publicTexts` hold is no secret. They are asked for only once something is found. */
  constructor(secrets: readonly Secret[], publicTexts: () => Iterable<string> = () => []) {
    for (const { value, isOnlyInUrl } of secrets) {
      if (isOnlyInUrl) this.addPiece(`:${value}@`, { margin: 1, isCertain: false })
      else this.add(value, false)
    }
    this.shown = once(() => {
      const shown = new Set<string>()
      for (const text of publicTexts()) this.search(text, (found) => shown.add(found))
      return shown
    })
  }

  /** For a value that is secret whatever the repository shows. */
  hide(value: string): void {
    const afterHost = afterHostOf(value)
    if (afterHost === undefined) {
      if (value) this.add(value, true)
      return
    }
    // A piece of an address's host is no secret.
    for (const spelling of spellingsOf(value)) this.addPiece(spelling, { margin: 0, isCertain: true })
    if (afterHost.length >= PIECE) this.add(afterHost, true)
  }

  hideToken(token: string): void {
    this.hide(token)
    // actions/checkout leaves the token in the git configuration in this form.
    if (token) this.hide(base64(`x-access-token:${token}`))
  }

  readonly redact: Redact = (text) => {
    const spans: TextRange[] = []
    this.search(text, (found, start, end) => {
      if (!this.pieces.get(found)?.isCertain && this.shown().has(found)) return
      const last = spans.at(-1)
      // A secret is found piece by piece.
      if (last && last.start <= start && start <= last.end) last.end = Math.max(last.end, end)
      else spans.push({ start, end })
    })
    if (spans.length === 0) return text
    let result = ''
    let maskedTo = -1
    for (const { start, end } of spans.sort((a, b) => a.start - b.start)) {
      if (start > maskedTo) result += text.slice(Math.max(0, maskedTo), start) + MASK
      maskedTo = Math.max(maskedTo, end)
    }
    return result + text.slice(Math.max(0, maskedTo))
  }

  private add(value: string, isCertain: boolean): void {
    for (const spelling of spellingsOf(value))
      for (const piece of piecesOf(spelling)) this.addPiece(piece, { margin: 0, isCertain })
  }

  private addPiece(text: string, piece: SecretPiece): void {
    if (!this.pieces.get(text)?.isCertain) this.pieces.set(text, piece)
    this.lengths.add(text.length)
    if (text.length < SAMPLE) this.samples.fill(1)
    for (let index = 0; index + SAMPLE <= text.length; index++) this.samples[hashAt(text, index)] = 1
  }

  private search(text: string, take: Take): void {
    for (const { start, end } of tokensIn(text)) take(text.slice(start, end), start, end)
    if (this.pieces.size === 0) return
    // Even the shortest piece then holds a whole sample.
    const step = Math.max(1, Math.min(...this.lengths) - SAMPLE + 1)
    for (let sample = step - 1; sample < text.length; sample += step) {
      if (this.samples[hashAt(text, sample)] === 0) continue
      for (let index = sample - step + 1; index <= sample; index++) this.takePiecesAt(text, index, take)
    }
  }

  private takePiecesAt(text: string, index: number, take: Take): void {
    for (const length of this.lengths) {
      const found = text.slice(index, index + length)
      const margin = this.pieces.get(found)?.margin
      if (margin !== undefined) take(found, index + margin, index + found.length - margin)
    }
  }
}

/** For work without a checkout. */
export function redactor(env: NamedValues, token = '', publicTexts?: () => Iterable<string>): Redact {
  const masker = new Masker(secretsIn(env), publicTexts)
  masker.hideToken(token)
  return masker.redact
}

function hashAt(text: string, start: number): number {
  const end = Math.min(start + SAMPLE, text.length)
  let hash = 0
  for (let index = start; index < end; index++) hash = (hash << 5) ^ text.charCodeAt(index)
  return hash & (HASHES - 1)
}

/** One from each position. They overlap, so a longer part of the secret is covered to both its ends. */
function piecesOf(secret: string): string[] {
  return Array.from({ length: Math.max(1, secret.length - PIECE + 1) }, (_, start) => {
    const piece = secret.slice(start, start + PIECE)
    if (!PLAIN.test(piece)) return piece
    return secret.slice(0, start + PLAIN_PIECE).slice(-PLAIN_PIECE)
  })
}

function spellingsOf(secret: string): Set<string> {
  const quoted = JSON.stringify(secret).slice(1, -1)
  return new Set([secret, quoted, encodeURIComponent(secret.toWellFormed()), base64(secret)])
}

const base64 = (text: string): string => Buffer.from(text).toString('base64')
