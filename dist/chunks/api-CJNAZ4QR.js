import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a,b}from"./chunk-4EENST5V.js";import"./chunk-HE6U4HPT.js";import"./chunk-BTNG5E52.js";import"./chunk-VY3BLXTV.js";import"./chunk-T7ZMJNB4.js";import"./chunk-QVTWTYHR.js";import"./chunk-55CDFFVJ.js";export{a as GitLabApi,b as explain};
