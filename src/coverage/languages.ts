export { languageOf } from '../text/languages.js'
export { bareCode } from '../text/outline.js'
