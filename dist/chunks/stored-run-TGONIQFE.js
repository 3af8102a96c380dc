import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a,b}from"./chunk-NMBOZTOL.js";import"./chunk-PVHL2YJV.js";import"./chunk-T4AXD5LN.js";import"./chunk-AFCNEZOF.js";import"./chunk-K6Q5N65Y.js";import"./chunk-C4XIQV2P.js";import"./chunk-DVRI55KW.js";import"./chunk-55CDFFVJ.js";export{a as isRunId,b as storedReview};
