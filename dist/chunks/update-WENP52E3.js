import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{e as a,f as b}from"./chunk-E6RRTTI3.js";import"./chunk-CORH4QC4.js";import"./chunk-FIP3Y36B.js";import"./chunk-K7YALZ5R.js";import"./chunk-FGXDZLEC.js";import"./chunk-TOSY7DWM.js";import"./chunk-T5O6Z3UB.js";import"./chunk-55CDFFVJ.js";export{a as goUpdate,b as repeater};
