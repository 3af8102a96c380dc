import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a,b}from"./chunk-GMMPP2NO.js";import"./chunk-7NFEVGOU.js";import"./chunk-7GSF3IQP.js";import"./chunk-CCRRBV2Y.js";import"./chunk-74BVJJWQ.js";import"./chunk-T7ZMJNB4.js";import"./chunk-QVTWTYHR.js";import"./chunk-55CDFFVJ.js";export{a as isRunId,b as storedReview};
