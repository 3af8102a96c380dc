// A browser may refuse storage to a page that it opens from a file or in a sandbox. The page then works without.

export function recall(key: string): string | undefined {
  try {
    return localStorage.getItem(`goldgate ${key}`) ?? undefined
  } catch {
    return undefined
  }
}

export function remember(key: string, value: string): void {
  try {
    localStorage.setItem(`goldgate ${key}`, value)
  } catch {
    // It lasts until the page is closed.
  }
}
