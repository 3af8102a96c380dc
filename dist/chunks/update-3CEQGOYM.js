import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{e as a,f as b}from"./chunk-PI6PNTAJ.js";import"./chunk-CORH4QC4.js";import"./chunk-FIP3Y36B.js";import"./chunk-ZQHGN4M5.js";import"./chunk-FGXDZLEC.js";import"./chunk-3A3B2AZX.js";import"./chunk-KSSOARUZ.js";import"./chunk-55CDFFVJ.js";export{a as goUpdate,b as repeater};
