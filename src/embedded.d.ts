// scripts/embed.mjs turns such an import into the text of the file, or into what a schema says.
declare module '*?bundled' {
  const text: string
  export default text
}

declare module '*?listener' {
  const text: string
  export default text
}

declare module '*?text' {
  const text: string
  export default text
}

declare module '*?validator' {
  const validate: {
    (value: unknown): boolean
    errors?: { instancePath: string; params: { missingProperty?: string } }[]
  }
  export default validate
}

declare module '*?shape' {
  const shape: unknown
  export default shape
}
