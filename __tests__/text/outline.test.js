import fc from 'fast-check'
import { expect, test } from 'vitest'
import { languageOf } from '../../src/text/languages.js'
import { bareCode, callsIn, definitionsIn } from '../../src/text/outline.js'

const GO = languageOf('a.go')
const NOT_CODE = ['', '// func no(', '/* )\nfunc no( */', 'x := `(\nfunc no(`', 'x := ") func no"', "x := '('"]

test('a definition has its line, and a comment or a string holds none', () => {
  fc.assert(
    fc.property(fc.array(fc.constantFrom('func yes() {}', ...NOT_CODE)), (pieces) => {
      const source = pieces.join('\n')
      const lines = source.split('\n').flatMap((text, index) => (text.includes('yes') ? index + 1 : []))
      expect(definitionsIn(bareCode(source, GO))).toEqual(lines.map((line) => ({ keyword: 'func', name: 'yes', line })))
    }),
  )
})

test('a call ends at its own bracket', () => {
  fc.assert(
    fc.property(fc.array(fc.constantFrom('check(a)', ...NOT_CODE)), (pieces) => {
      const call = `check(${pieces.join('\n')}\n)`
      expect(callsIn(`${call}; other()`, GO, /check\(/g)).toEqual([{ start: 'check'.length, end: call.length }])
    }),
  )
})
