import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a,b,c}from"./chunk-5GAKMWMP.js";import"./chunk-6T3QIVSC.js";import"./chunk-BTNG5E52.js";import"./chunk-3DJAGTG7.js";import"./chunk-3RAJCVXZ.js";import"./chunk-RTR247HA.js";import"./chunk-O2B4JRNX.js";import"./chunk-55CDFFVJ.js";export{a as Api,c as explain,b as itself};
