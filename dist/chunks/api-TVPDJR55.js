import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a,b}from"./chunk-5HNSNP7A.js";import"./chunk-HE6U4HPT.js";import"./chunk-BTNG5E52.js";import"./chunk-3RAJCVXZ.js";import"./chunk-RTR247HA.js";import"./chunk-O2B4JRNX.js";import"./chunk-55CDFFVJ.js";export{a as GitLabApi,b as explain};
