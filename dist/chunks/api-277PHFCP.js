import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a,b,c}from"./chunk-5QOT5G6V.js";import"./chunk-6T3QIVSC.js";import"./chunk-BTNG5E52.js";import"./chunk-3DJAGTG7.js";import"./chunk-5GWBSDTX.js";import"./chunk-EENXJ7GI.js";import"./chunk-UOI45DXW.js";import"./chunk-55CDFFVJ.js";export{a as Api,c as explain,b as itself};
