import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{i as a,j as b,k as c}from"./chunk-O7DUDFMX.js";import"./chunk-325XHNEU.js";import"./chunk-CCYQRN55.js";import"./chunk-H723KUK3.js";import"./chunk-LWBYQVSQ.js";import"./chunk-55CDFFVJ.js";export{b as recipeOf,c as repeater,a as retried};
