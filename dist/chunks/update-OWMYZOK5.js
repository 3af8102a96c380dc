import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{r as a,s as b}from"./chunk-IK434S3M.js";import"./chunk-CJYXVMDA.js";import"./chunk-ZLNHK2PW.js";import"./chunk-YIC6K6HZ.js";import"./chunk-L2Q7GADZ.js";import"./chunk-SUAT7AKU.js";import"./chunk-HXTRDZYX.js";import"./chunk-55CDFFVJ.js";export{a as cargoRecipe,b as repeater};
