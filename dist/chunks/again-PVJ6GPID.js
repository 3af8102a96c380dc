import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{i as a,j as b,k as c}from"./chunk-WQHPIYBU.js";import"./chunk-PGQZCSYH.js";import"./chunk-YCORKPLE.js";import"./chunk-6S2XDWPF.js";import"./chunk-BNMP6V4F.js";import"./chunk-55CDFFVJ.js";export{b as recipeOf,c as repeater,a as retried};
