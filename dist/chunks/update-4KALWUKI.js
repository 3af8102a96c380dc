import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{e as a,f as b}from"./chunk-PEHYVCAY.js";import"./chunk-FIP3Y36B.js";import"./chunk-CCYQRN55.js";import"./chunk-FGXDZLEC.js";import"./chunk-H723KUK3.js";import"./chunk-LWBYQVSQ.js";import"./chunk-55CDFFVJ.js";export{a as goUpdate,b as repeater};
