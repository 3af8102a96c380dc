const HIDDEN = /[\x00-\x08\x0b-\x1f\x7f-\x9f\u061c\u200b\u200e\u200f\u2028-\u202e\u2066-\u2069\ufeff\ufffe\uffff]/g

/** Replaces what could move the cursor, reorder text or hide, with a sign for it. Tabs and LF stay. */
export function visible(text: string): string {
  return text.toWellFormed().replace(HIDDEN, (char) => {
    const code = char.charCodeAt(0)
    if (code < 0x20) return String.fromCharCode(0x2400 + code)
    if (code === 0xfeff) return '‹ʙᴏᴍ›'
    return `‹U+${code.toString(16).toUpperCase().padStart(4, '0')}›`
  })
}

export function visibleLine(text: string): string {
  return visible(text).replaceAll('\n', '␊')
}

export function visibleSpace(text: string): string {
  return text.replaceAll(' ', '·').replaceAll('\t', '→')
}
