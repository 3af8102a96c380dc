import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{e as a,f as b}from"./chunk-Z2VDYTSD.js";import"./chunk-FIP3Y36B.js";import"./chunk-FGXDZLEC.js";import"./chunk-L2Q7GADZ.js";import"./chunk-SUAT7AKU.js";import"./chunk-HXTRDZYX.js";import"./chunk-55CDFFVJ.js";export{a as goUpdate,b as repeater};
