import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a,b,c}from"./chunk-R3JZ7X2C.js";import"./chunk-6T3QIVSC.js";import"./chunk-BTNG5E52.js";import"./chunk-3DJAGTG7.js";import"./chunk-3MNYNA4E.js";import"./chunk-6S2XDWPF.js";import"./chunk-BNMP6V4F.js";import"./chunk-55CDFFVJ.js";export{a as Api,c as explain,b as itself};
