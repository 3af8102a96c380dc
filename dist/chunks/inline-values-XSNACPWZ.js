import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a}from"./chunk-LRQYXYLX.js";import"./chunk-CM4AACMR.js";import"./chunk-ZSY6YMSO.js";import"./chunk-2MZO5DKK.js";import"./chunk-55CDFFVJ.js";export{a as inlineValuesOf};
