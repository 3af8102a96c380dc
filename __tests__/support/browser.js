import { chromium } from 'playwright-core'
import which from 'which'

/** The options that start the Chromium on PATH. */
export function chromiumOptions() {
  const names = ['chromium', 'chromium-browser', 'google-chrome']
  const executablePath = process.env.CHROMIUM ?? names.map((name) => which.sync(name, { nothrow: true })).find(Boolean)
  if (!executablePath) throw new Error('Chromium is not on PATH. Install it, or set CHROMIUM to its path.')
  return { executablePath, args: ['--disable-gpu', '--disable-quic'] }
}

export const launchChromium = () => chromium.launch(chromiumOptions())
