// scripts/page.mjs turns such an import into the minified text of the file.
declare module '*?bundled' {
  const text: string
  export default text
}
