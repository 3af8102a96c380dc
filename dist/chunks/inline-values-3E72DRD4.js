import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a}from"./chunk-LRQYXYLX.js";import"./chunk-CM4AACMR.js";import"./chunk-6S2XDWPF.js";import"./chunk-BNMP6V4F.js";import"./chunk-55CDFFVJ.js";export{a as inlineValuesOf};
