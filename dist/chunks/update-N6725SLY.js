import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{e as a,f as b}from"./chunk-FL27AZP6.js";import"./chunk-CORH4QC4.js";import"./chunk-FIP3Y36B.js";import"./chunk-QBRCBVZD.js";import"./chunk-FGXDZLEC.js";import"./chunk-C4XIQV2P.js";import"./chunk-DVRI55KW.js";import"./chunk-55CDFFVJ.js";export{a as goUpdate,b as repeater};
