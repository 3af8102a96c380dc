import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a,b,c}from"./chunk-I6XI2GJS.js";import"./chunk-6T3QIVSC.js";import"./chunk-BTNG5E52.js";import"./chunk-3DJAGTG7.js";import"./chunk-QJRA5K2L.js";import"./chunk-H723KUK3.js";import"./chunk-LWBYQVSQ.js";import"./chunk-55CDFFVJ.js";export{a as Api,c as explain,b as itself};
