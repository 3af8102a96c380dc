import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a,b,c}from"./chunk-YCJSQSOA.js";import"./chunk-H74AMR2K.js";import"./chunk-6EZTZJHQ.js";import"./chunk-FDYOW3OG.js";import"./chunk-55CDFFVJ.js";export{b as Api,a as ApiError,c as explain};
