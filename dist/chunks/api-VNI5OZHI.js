import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a,b,c,d}from"./chunk-MJXH4O3P.js";import"./chunk-7LFEBMYF.js";import"./chunk-CQPBFW4K.js";import"./chunk-4NBFTPZF.js";import"./chunk-55CDFFVJ.js";export{c as Api,b as ApiError,a as PATIENCE,d as explain};
