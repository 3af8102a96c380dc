import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{i as a,j as b,k as c}from"./chunk-RJK4QP7Z.js";import"./chunk-FPMRBRXV.js";import"./chunk-QSLKD7MR.js";import"./chunk-RTR247HA.js";import"./chunk-O2B4JRNX.js";import"./chunk-55CDFFVJ.js";export{b as recipeOf,c as repeater,a as retried};
