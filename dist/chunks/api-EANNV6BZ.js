import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a,b,c}from"./chunk-CJ3C5JU7.js";import"./chunk-TWUISUGX.js";import"./chunk-4NBFTPZF.js";import"./chunk-LTDF6QPQ.js";import"./chunk-6JQTEKUC.js";import"./chunk-6CBLFTY6.js";import"./chunk-55CDFFVJ.js";export{b as Api,a as ApiError,c as explain};
