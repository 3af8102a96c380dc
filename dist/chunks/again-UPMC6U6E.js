import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{i as a,j as b,k as c}from"./chunk-6BXJUYAD.js";import"./chunk-RVBUKKKZ.js";import"./chunk-QBRCBVZD.js";import"./chunk-C4XIQV2P.js";import"./chunk-DVRI55KW.js";import"./chunk-55CDFFVJ.js";export{b as recipeOf,c as repeater,a as retried};
