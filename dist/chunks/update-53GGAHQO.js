import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{e as a,f as b}from"./chunk-VDPD5J5N.js";import"./chunk-CORH4QC4.js";import"./chunk-FIP3Y36B.js";import"./chunk-VSUKRHZB.js";import"./chunk-FGXDZLEC.js";import"./chunk-T7ZMJNB4.js";import"./chunk-QVTWTYHR.js";import"./chunk-55CDFFVJ.js";export{a as goUpdate,b as repeater};
