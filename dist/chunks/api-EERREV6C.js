import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a,b,c}from"./chunk-YCLBHAMX.js";import"./chunk-6T3QIVSC.js";import"./chunk-BTNG5E52.js";import"./chunk-3DJAGTG7.js";import"./chunk-VJWCXBVR.js";import"./chunk-C4XIQV2P.js";import"./chunk-DVRI55KW.js";import"./chunk-55CDFFVJ.js";export{a as Api,c as explain,b as itself};
