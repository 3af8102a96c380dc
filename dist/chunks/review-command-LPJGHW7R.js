import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{c as a}from"./chunk-NE2XDNTO.js";import"./chunk-YAZAKDIA.js";import"./chunk-NZ7TJNNS.js";import"./chunk-LVISVWIT.js";import"./chunk-H723KUK3.js";import"./chunk-LWBYQVSQ.js";import"./chunk-55CDFFVJ.js";export{a as runReview};
