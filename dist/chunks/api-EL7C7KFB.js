import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a,b,c}from"./chunk-DCP5US34.js";import"./chunk-H74AMR2K.js";import"./chunk-QRP4MYRM.js";import"./chunk-55CDFFVJ.js";export{b as Api,a as ApiError,c as explain};
