import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{i as a,j as b,k as c}from"./chunk-UQTKEMPV.js";import"./chunk-HREDUFKT.js";import"./chunk-7H4NKDDJ.js";import"./chunk-ZSY6YMSO.js";import"./chunk-2MZO5DKK.js";import"./chunk-55CDFFVJ.js";export{b as recipeOf,c as repeater,a as retried};
