import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a,b,c}from"./chunk-2JIFZ7ER.js";import"./chunk-TWUISUGX.js";import"./chunk-4NBFTPZF.js";import"./chunk-KIIWASM3.js";import"./chunk-6JQTEKUC.js";import"./chunk-6CBLFTY6.js";import"./chunk-55CDFFVJ.js";export{b as Api,a as ApiError,c as explain};
