import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a,b,c}from"./chunk-LQCUJ7WF.js";import"./chunk-6T3QIVSC.js";import"./chunk-BTNG5E52.js";import"./chunk-3DJAGTG7.js";import"./chunk-Z7VT5KK2.js";import"./chunk-ZSY6YMSO.js";import"./chunk-2MZO5DKK.js";import"./chunk-55CDFFVJ.js";export{a as Api,c as explain,b as itself};
