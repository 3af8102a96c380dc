import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a,b,c}from"./chunk-5EOIOTEE.js";import"./chunk-6T3QIVSC.js";import"./chunk-BTNG5E52.js";import"./chunk-3DJAGTG7.js";import"./chunk-RF2R6ZCJ.js";import"./chunk-SUAT7AKU.js";import"./chunk-HXTRDZYX.js";import"./chunk-55CDFFVJ.js";export{a as Api,c as explain,b as itself};
