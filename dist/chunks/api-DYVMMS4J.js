import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a,b}from"./chunk-C7UWYEJD.js";import"./chunk-HE6U4HPT.js";import"./chunk-BTNG5E52.js";import"./chunk-GF7VXXNH.js";import"./chunk-3A3B2AZX.js";import"./chunk-KSSOARUZ.js";import"./chunk-55CDFFVJ.js";export{a as GitLabApi,b as explain};
