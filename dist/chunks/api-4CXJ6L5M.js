import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a,b}from"./chunk-YW6YZSCK.js";import"./chunk-HE6U4HPT.js";import"./chunk-BTNG5E52.js";import"./chunk-5GWBSDTX.js";import"./chunk-EENXJ7GI.js";import"./chunk-UOI45DXW.js";import"./chunk-55CDFFVJ.js";export{a as Api,b as explain};
