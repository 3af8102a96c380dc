import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a,b}from"./chunk-LW4OXIT6.js";import"./chunk-HE6U4HPT.js";import"./chunk-BTNG5E52.js";import"./chunk-QJRA5K2L.js";import"./chunk-H723KUK3.js";import"./chunk-LWBYQVSQ.js";import"./chunk-55CDFFVJ.js";export{a as GitLabApi,b as explain};
