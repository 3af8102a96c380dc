import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{e as a,f as b}from"./chunk-2GLY67BM.js";import"./chunk-FIP3Y36B.js";import"./chunk-YCORKPLE.js";import"./chunk-FGXDZLEC.js";import"./chunk-6S2XDWPF.js";import"./chunk-BNMP6V4F.js";import"./chunk-55CDFFVJ.js";export{a as goUpdate,b as repeater};
