import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{i as a,j as b,k as c}from"./chunk-Y5DJGSTS.js";import"./chunk-Z7RAXR6A.js";import"./chunk-L2Q7GADZ.js";import"./chunk-SUAT7AKU.js";import"./chunk-HXTRDZYX.js";import"./chunk-55CDFFVJ.js";export{b as recipeOf,c as repeater,a as retried};
