const [POINT, ZERO] = [0x2e, 0x30]
/** Up to this many digits make a whole number that a double holds exactly, so that one division rounds correctly. */
const MAX_DIGITS = 15

/** `Number(text)`, which for plain figures such as `42` and `0.012` takes several times as long as this. */
export function numberOf(text: string): number {
  if (text.length > MAX_DIGITS || text === '.') return Number(text)
  let digits = 0
  /** Ten to the number of decimals, or 0 before the point. */
  let divisor = 0
  for (let index = 0; index < text.length; index++) {
    const char = text.charCodeAt(index)
    if (char >= ZERO && char <= ZERO + 9) {
      digits = 10 * digits + (char - ZERO)
      divisor *= 10
    } else if (char === POINT && divisor === 0) divisor = 1
    else return Number(text)
  }
  return divisor > 1 ? digits / divisor : digits
}
