import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{i as a,j as b,k as c}from"./chunk-63NU5SQL.js";import"./chunk-RVRG745I.js";import"./chunk-K7YALZ5R.js";import"./chunk-TOSY7DWM.js";import"./chunk-T5O6Z3UB.js";import"./chunk-55CDFFVJ.js";export{b as recipeOf,c as repeater,a as retried};
