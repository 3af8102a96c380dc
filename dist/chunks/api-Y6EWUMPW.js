import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a,b}from"./chunk-B7SQNI47.js";import"./chunk-HE6U4HPT.js";import"./chunk-BTNG5E52.js";import"./chunk-KIA3QWA3.js";import"./chunk-HWGBOLTZ.js";import"./chunk-ULNTGAIP.js";import"./chunk-55CDFFVJ.js";export{a as Api,b as explain};
