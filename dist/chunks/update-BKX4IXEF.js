import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{e as a,f as b}from"./chunk-74D6RVW6.js";import"./chunk-FIP3Y36B.js";import"./chunk-7H4NKDDJ.js";import"./chunk-FGXDZLEC.js";import"./chunk-ZSY6YMSO.js";import"./chunk-2MZO5DKK.js";import"./chunk-55CDFFVJ.js";export{a as goUpdate,b as repeater};
