interface KeyActions {
  search: HTMLElement
  list: HTMLElement
  toggleView(): void
}

/** j and k move, o opens, v switches the view, / searches. */
export function bindKeys({ search, list, toggleView }: KeyActions): void {
  const current = (): Element | null | undefined => document.activeElement?.closest('.card')
  const move = (step: 1 | -1): void => {
    const from = current()
    const neighbour = (): Element | null =>
      from ? from[step > 0 ? 'nextElementSibling' : 'previousElementSibling'] : list.firstElementChild
    if (neighbour()?.matches('.more')) (neighbour() as HTMLElement).click()
    const card = neighbour()
    const heading = card?.firstElementChild as HTMLElement | null
    heading?.focus({ preventScroll: true })
    card?.scrollIntoView({ block: 'start' })
  }
  const actions: Record<string, () => void> = {
    j: () => move(1),
    k: () => move(-1),
    o: () => current()?.toggleAttribute('open'),
    v: toggleView,
    '/': () => search.focus(),
  }
  document.addEventListener('keydown', (event) => {
    if (event.target === search) {
      if (event.key === 'Escape' || event.key === 'Enter') search.blur()
      return
    }
    const action = event.ctrlKey || event.metaKey || event.altKey ? undefined : actions[event.key]
    if (action) event.preventDefault()
    action?.()
  })
}
