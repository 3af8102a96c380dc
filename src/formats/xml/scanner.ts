export type Attributes = Record<string, string | undefined>

export interface XmlHandler {
  open(tag: string, attributes: Attributes): void
  /** `implied`: the element had no end tag of its own. */
  close(tag: string, implied: boolean): void
  text(text: string): void
  /** While false, text is not even cut out. */
  readonly wantsText: boolean
  /**
   * Offers an element of a common shape that holds at most white space. Its attributes' values start at index 1.
   * If the handler takes it, it gets no other event for it.
   */
  takesEmpty?(shape: Shape, values: readonly string[]): boolean
}

const NAMED = new Map(Object.entries({ lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" }))
const LONGEST_ENTITY = 10
const SECTIONS = [
  ['<![CDATA[', ']]>'],
  ['<!--', '-->'],
  ['<?', '>'],
  ['<!', '>'],
] as const
const [SPACE, QUOTE, APOSTROPHE, SLASH, SEMICOLON] = [0x20, 0x22, 0x27, 0x2f, 0x3b]
const [LESS, EQUALS, GREATER] = [0x3c, 0x3d, 0x3e]
const INCOMPLETE = -1
const LEARN_AFTER = 50

/** A writer spells its commonest tags the same way every time, and one expression then reads the whole tag. */
export interface Shape {
  tag: string
  keys: string[]
  pattern: RegExp
}

/** V8 stores a property several times as fast when the code names it, so the commonest are spelled out. */
function setAttribute(attributes: Attributes, key: string, value: string): void {
  if (key === 'name') attributes.name = value
  else if (key === 'classname') attributes.classname = value
  else if (key === 'time') attributes.time = value
  else if (key === 'file') attributes.file = value
  else if (key === 'line') attributes.line = value
  else if (key === 'number') attributes.number = value
  else if (key === 'hits') attributes.hits = value
  else attributes[key] = value
}

function decoded(text: string): string {
  let result = ''
  let at = 0
  for (let start = text.indexOf('&'); start >= 0; start = text.indexOf('&', start + 1)) {
    let end = start + 1
    while (end < start + LONGEST_ENTITY && end < text.length && text.charCodeAt(end) !== SEMICOLON) end++
    const char = text.charCodeAt(end) === SEMICOLON ? characterOf(text.slice(start + 1, end)) : undefined
    if (char === undefined) continue
    result += text.slice(at, start) + char
    at = end + 1
  }
  return result + text.slice(at)
}

function characterOf(entity: string): string | undefined {
  if (entity[0] !== '#') return NAMED.get(entity)
  if (!/^#(?:\d+|x[\da-f]+)$/i.test(entity)) return undefined
  const code = Number(`0${entity.slice(1)}`)
  return code > 0 && code <= 0x10ffff && (code < 0xd800 || code > 0xdfff) ? String.fromCodePoint(code) : '\ufffd'
}

/**
 * A forgiving, streaming reader of XML. It loses nothing to a bare `&` or `<`, and knows no entities but the five of
 * XML. The libraries look at each character in turn, which alone takes as long as a whole report may. This one jumps
 * to the next quote or bracket, and a property test holds it to htmlparser2's events.
 */
export class XmlScanner {
  /** The start of a tag or entity that the next chunk completes. */
  private held = ''
  /** A huge tag is scanned again only when it has doubled. */
  private retryAt = 0
  /** What ends the section that the last chunk ended in. */
  private closer?: string
  private readonly open: string[] = []
  /** Names repeat, and one that was seen before is a quicker key than a new string. */
  private readonly names: string[] = Array(256).fill('')
  private nextAmpersand = 0
  /** The latest shapes, and how often each tag has come in another. */
  private readonly shapes: Shape[] = []
  private readonly seen = new Map<string, number>()

  constructor(private readonly handler: XmlHandler) {}

  get heldLength(): number {
    return this.held.length
  }

  write(text: string): void {
    // Joining what is held to the whole chunk would copy the chunk, and its first `>` most likely ends the tag.
    const head = this.held === '' || this.retryAt > 0 ? 0 : text.indexOf('>') + 1
    if (head > 0) this.scan(this.held + text.slice(0, head), 0)
    if (this.held === '') this.scan(text, head)
    else {
      this.held += text.slice(head)
      if (this.held.length >= this.retryAt) this.scan(this.held, 0)
    }
  }

  end(): void {
    this.scan(this.held, 0)
    if (this.handler.wantsText && (this.closer ? this.closer === ']]>' : !this.held.startsWith('<')))
      this.handler.text(this.held)
  }

  private scan(text: string, from: number): void {
    const { handler } = this
    this.nextAmpersand = -1
    let at = from
    while (at < text.length) {
      if (this.closer) {
        const end = text.indexOf(this.closer, at)
        const stop = end < 0 ? Math.max(at, text.length - 2) : end
        if (this.closer === ']]>' && handler.wantsText) handler.text(text.slice(at, stop))
        at = end < 0 ? stop : end + this.closer.length
        if (end < 0) break
        this.closer = undefined
        continue
      }
      const start = text.charCodeAt(at) === LESS ? at : text.indexOf('<', at)
      const stop = start >= 0 ? start : at + safeLength(text.slice(at))
      if (stop > at && handler.wantsText) handler.text(this.value(text, at, stop))
      at = stop
      const end = start < 0 ? INCOMPLETE : this.markup(text, start)
      if (end === INCOMPLETE) break
      at = end
    }
    this.held = text.slice(at)
    this.retryAt = this.held.length > 4096 ? 2 * this.held.length : 0
  }

  /** Reads what starts with the `<` at `start`, and returns where it ends. */
  private markup(text: string, start: number): number {
    const first = text.charCodeAt(start + 1)
    if (start + 1 >= text.length) return INCOMPLETE
    if (first === SLASH) return this.endTag(text, start)
    const letter = first | 0x20
    if ((letter >= 0x61 && letter <= 0x7a) || first === 0x5f || first > 0x7f) return this.startTag(text, start)
    for (const [opener, closer] of SECTIONS) {
      if (start + opener.length > text.length && opener.startsWith(text.slice(start))) return INCOMPLETE
      if (!text.startsWith(opener, start)) continue
      this.closer = closer
      return start + opener.length
    }
    if (this.handler.wantsText) this.handler.text('<')
    return start + 1
  }

  private startTag(text: string, start: number): number {
    for (const shape of this.shapes) {
      shape.pattern.lastIndex = start
      const values = shape.pattern.exec(text)
      if (values) return this.shapedTag(shape, values, text, start)
    }
    return this.anyStartTag(text, start)
  }

  private shapedTag(shape: Shape, values: string[], text: string, start: number): number {
    const { tag, keys, pattern } = shape
    const end = pattern.lastIndex
    if (this.ampersandFrom(text, start) < end)
      for (let index = 1; index <= keys.length; index++) values[index] = decoded(values[index] as string)
    const closing = values[keys.length + 1]
    const isEmpty = closing !== undefined || text.charCodeAt(end - 2) === SLASH
    if (isEmpty && this.handler.takesEmpty?.(shape, values)) return end
    const attributes: Attributes = {}
    for (let index = 0; index < keys.length; index++)
      setAttribute(attributes, keys[index] as string, values[index + 1] as string)
    return this.opened(tag, attributes, text, end - (closing?.length ?? 0))
  }

  private opened(tag: string, attributes: Attributes, text: string, end: number): number {
    this.handler.open(tag, attributes)
    if (text.charCodeAt(end - 2) === SLASH) this.handler.close(tag, true)
    else this.open.push(tag)
    return end
  }

  private learn(tag: string, attributes: Attributes): void {
    const times = (this.seen.get(tag) ?? 0) + 1
    if (this.seen.size < 100 || times > 1) this.seen.set(tag, times)
    // Ever more rarely, since a tag that keeps changing its shape would cost an expression each time.
    if (times < LEARN_AFTER || (times & (times - 1)) !== 0) return
    const keys = Object.keys(attributes)
    if (keys.length > 30 || ![tag, ...keys].every((name) => /^[\w-]{1,100}$/.test(name))) return
    // `<testcase name="adds" time="0.1"/>`, or the same with `>` and perhaps at once its end tag
    const attributesPattern = keys.map((key) => ` ${key}="([^"]*)"`).join('')
    const pattern = new RegExp(`<${tag}${attributesPattern} ?(?:/>|>([ \\t\\n]*</${tag}>)?)`, 'y')
    this.shapes.unshift({ tag, keys, pattern })
    this.shapes.splice(3)
  }

  private anyStartTag(text: string, start: number): number {
    const { length } = text
    let at = nameEnd(text, start + 1)
    const tag = this.name(text, start + 1, at)
    const attributes: Attributes = {}
    while (at < length) {
      const char = text.charCodeAt(at)
      if (char === GREATER) {
        this.learn(tag, attributes)
        return this.opened(tag, attributes, text, at + 1)
      }
      if (char <= SPACE || char === SLASH || char === EQUALS) {
        at++
        continue
      }
      const from = at
      at = nameEnd(text, at)
      const key = this.name(text, from, at)
      at = spaceEnd(text, at)
      if (text.charCodeAt(at) !== EQUALS) {
        attributes[key] = ''
        continue
      }
      at = spaceEnd(text, at + 1)
      const quote = text.charCodeAt(at)
      const isQuoted = quote === QUOTE || quote === APOSTROPHE
      const end = isQuoted ? text.indexOf(quote === QUOTE ? '"' : "'", at + 1) : nameEnd(text, at)
      if (end < 0) break
      setAttribute(attributes, key, this.value(text, isQuoted ? at + 1 : at, end))
      at = isQuoted ? end + 1 : end
    }
    return INCOMPLETE
  }

  /** It also ends whatever was left open inside its element. One that matches no element is dropped. */
  private endTag(text: string, start: number): number {
    const { open, handler } = this
    const innermost = open[open.length - 1]
    if (innermost !== undefined && isEndTagAt(text, start, innermost)) {
      open.pop()
      handler.close(innermost, false)
      return start + innermost.length + '</>'.length
    }
    const end = text.indexOf('>', start)
    if (end < 0) return INCOMPLETE
    const tag = this.name(text, start + 2, nameEnd(text, start + 2))
    const depth = open.lastIndexOf(tag)
    while (depth >= 0 && open.length > depth) handler.close(open.pop() as string, open.length > depth)
    return end + 1
  }

  private name(text: string, start: number, end: number): string {
    const slot = (text.charCodeAt(start) * 7 + text.charCodeAt(end - 1) * 3 + (end - start) * 29) & 255
    const known = this.names[slot] as string
    if (known.length === end - start && standsAt(text, start, known)) return known
    const [name = ''] = Object.keys({ [text.slice(start, end)]: true })
    this.names[slot] = name
    return name
  }

  private value(text: string, start: number, end: number): string {
    return this.ampersandFrom(text, start) < end ? decoded(text.slice(start, end)) : text.slice(start, end)
  }

  private ampersandFrom(text: string, start: number): number {
    if (this.nextAmpersand < start) {
      const next = text.indexOf('&', start)
      this.nextAmpersand = next < 0 ? text.length : next
    }
    return this.nextAmpersand
  }
}

function isEndTagAt(text: string, start: number, tag: string): boolean {
  const end = start + '</'.length + tag.length
  return end < text.length && text.charCodeAt(end) === GREATER && standsAt(text, start + '</'.length, tag)
}

/** `startsWith`, which V8 makes several times as slow. */
function standsAt(text: string, start: number, word: string): boolean {
  for (let index = 0; index < word.length; index++)
    if (word.charCodeAt(index) !== text.charCodeAt(start + index)) return false
  return true
}

function nameEnd(text: string, start: number): number {
  let at = start
  for (; at < text.length; at++) {
    const char = text.charCodeAt(at)
    if (char <= GREATER && (char <= SPACE || char === SLASH || char >= EQUALS)) break
  }
  return at
}

function spaceEnd(text: string, start: number): number {
  let at = start
  while (at < text.length && text.charCodeAt(at) <= SPACE) at++
  return at
}

/** Without an entity that may be cut in two. */
function safeLength(text: string): number {
  const last = text.lastIndexOf('&')
  return last >= 0 && text.length - last <= LONGEST_ENTITY && !text.includes(';', last) ? last : text.length
}
