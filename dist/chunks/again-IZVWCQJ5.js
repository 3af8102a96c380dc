import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{i as a,j as b,k as c}from"./chunk-ZOHXQFYV.js";import"./chunk-N6PNFASF.js";import"./chunk-ZQHGN4M5.js";import"./chunk-3A3B2AZX.js";import"./chunk-KSSOARUZ.js";import"./chunk-55CDFFVJ.js";export{b as recipeOf,c as repeater,a as retried};
