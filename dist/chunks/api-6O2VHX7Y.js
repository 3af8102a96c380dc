import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a,b}from"./chunk-RS7BCZHX.js";import"./chunk-HE6U4HPT.js";import"./chunk-BTNG5E52.js";import"./chunk-3MNYNA4E.js";import"./chunk-6S2XDWPF.js";import"./chunk-BNMP6V4F.js";import"./chunk-55CDFFVJ.js";export{a as GitLabApi,b as explain};
