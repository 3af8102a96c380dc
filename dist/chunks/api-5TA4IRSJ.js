import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a,b,c}from"./chunk-R42EUYIF.js";import"./chunk-H74AMR2K.js";import"./chunk-RS3ZBVZB.js";import"./chunk-77PZGZ23.js";import"./chunk-7LLDAKLR.js";import"./chunk-55CDFFVJ.js";export{b as Api,a as ApiError,c as explain};
