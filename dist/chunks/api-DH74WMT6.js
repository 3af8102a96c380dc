import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a,b,c}from"./chunk-BOQN3RDF.js";import"./chunk-6T3QIVSC.js";import"./chunk-BTNG5E52.js";import"./chunk-3DJAGTG7.js";import"./chunk-IFCEYI53.js";import"./chunk-TOSY7DWM.js";import"./chunk-T5O6Z3UB.js";import"./chunk-55CDFFVJ.js";export{a as Api,c as explain,b as itself};
