// The writer alone, which spares loading xml-js's parser.
declare module 'xml-js/lib/js2xml.js' {
  import type { js2xml } from 'xml-js'

  const write: typeof js2xml
  export default write
}
