import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a,b}from"./chunk-T2KR7DZR.js";import"./chunk-HE6U4HPT.js";import"./chunk-BTNG5E52.js";import"./chunk-IFCEYI53.js";import"./chunk-TOSY7DWM.js";import"./chunk-T5O6Z3UB.js";import"./chunk-55CDFFVJ.js";export{a as GitLabApi,b as explain};
