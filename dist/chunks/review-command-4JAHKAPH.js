import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{c as a}from"./chunk-JAF6WCVS.js";import"./chunk-6O2VPCGY.js";import"./chunk-6X3IJLZV.js";import"./chunk-LVISVWIT.js";import"./chunk-S6M54UQH.js";import"./chunk-EENXJ7GI.js";import"./chunk-UOI45DXW.js";import"./chunk-55CDFFVJ.js";export{a as runReview};
