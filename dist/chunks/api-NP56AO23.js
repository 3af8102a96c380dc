import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a,b}from"./chunk-6GNJCGNQ.js";import"./chunk-HE6U4HPT.js";import"./chunk-BTNG5E52.js";import"./chunk-RF2R6ZCJ.js";import"./chunk-SUAT7AKU.js";import"./chunk-HXTRDZYX.js";import"./chunk-55CDFFVJ.js";export{a as GitLabApi,b as explain};
