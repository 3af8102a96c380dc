import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{i as a,j as b,k as c}from"./chunk-NAW4AHYZ.js";import"./chunk-BKEBZW4I.js";import"./chunk-VSUKRHZB.js";import"./chunk-T7ZMJNB4.js";import"./chunk-QVTWTYHR.js";import"./chunk-55CDFFVJ.js";export{b as recipeOf,c as repeater,a as retried};
