import { emitKeypressEvents, type Interface, type Key } from 'node:readline'

/** Esc also starts the codes of other keys, so it counts once nothing has followed for this long. */
const ESCAPE_MS = 50

/** Calls back with each key: `a`, `A`, `?`, `escape`, `up`, `ctrl-c`. The function that it returns stops that. */
export function readKeys(press: (key: string) => void): () => void {
  const { stdin } = process
  const listener = (text: string | undefined, { name = '', ctrl, meta }: Key): void => {
    const isSign = text !== undefined && /^[!-~]$/.test(text)
    if (ctrl) press(`ctrl-${name}`)
    else if (isSign) press(text)
    else if (!meta || name === 'escape') press(name === 'enter' ? 'return' : name)
  }
  const hangUp = (): void => press('ctrl-c')
  emitKeypressEvents(stdin, { escapeCodeTimeout: ESCAPE_MS } as unknown as Interface)
  stdin.setRawMode(true).on('keypress', listener).on('end', hangUp).on('error', hangUp).resume()
  return () => {
    stdin.off('keypress', listener).off('end', hangUp).pause()
    if (stdin.readable) stdin.setRawMode(false)
    stdin.off('error', hangUp)
  }
}
