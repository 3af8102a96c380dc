import { detached, Excerpt } from '../../text/clip.js'
import type { ReportHandler } from './reader.js'
import type { Attributes } from './scanner.js'

export interface XmlElement {
  tag: string
  attributes: Attributes
  parent?: XmlElement
  children: XmlElement[]
  content?: Excerpt
}

/** Builds elements, and hands over each as it ends. One for which `onEnd` returns true is then dropped, to bound the memory. */
export function elementHandler(onEnd: (element: XmlElement) => boolean): ReportHandler {
  let current: XmlElement | undefined
  return {
    get wantsText() {
      return current?.children.length === 0
    },
    open(tag, attributes) {
      current = { tag, attributes, parent: current, children: [] }
    },
    text(text) {
      if (!current || (!current.content && text.trim() === '')) return
      current.content ??= new Excerpt()
      current.content.add(text)
    },
    close() {
      const ended = current as XmlElement
      current = ended.parent
      if (!onEnd(ended)) current?.children.push(ended)
    },
  }
}

export function childAt(element: XmlElement | undefined, ...path: string[]): XmlElement | undefined {
  return path.reduce((outer, tag) => outer?.children.find((child) => child.tag === tag), element)
}

export function textAt(element: XmlElement | undefined, ...path: string[]): string {
  return detached(
    childAt(element, ...path)
      ?.content?.text()
      .trim() ?? '',
  )
}
