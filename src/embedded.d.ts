// scripts/embed.mjs turns such an import into the text of the file.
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
