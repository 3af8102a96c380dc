import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a,b}from"./chunk-2A4HBEPT.js";import"./chunk-HE6U4HPT.js";import"./chunk-BTNG5E52.js";import"./chunk-VJWCXBVR.js";import"./chunk-C4XIQV2P.js";import"./chunk-DVRI55KW.js";import"./chunk-55CDFFVJ.js";export{a as GitLabApi,b as explain};
