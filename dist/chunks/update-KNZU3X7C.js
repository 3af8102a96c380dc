import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{e as a,f as b}from"./chunk-SI6SR5HW.js";import"./chunk-CORH4QC4.js";import"./chunk-FIP3Y36B.js";import"./chunk-QSLKD7MR.js";import"./chunk-FGXDZLEC.js";import"./chunk-RTR247HA.js";import"./chunk-O2B4JRNX.js";import"./chunk-55CDFFVJ.js";export{a as goUpdate,b as repeater};
