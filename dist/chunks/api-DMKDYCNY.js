import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a,b,c}from"./chunk-NG4EMGOV.js";import"./chunk-6T3QIVSC.js";import"./chunk-BTNG5E52.js";import"./chunk-3DJAGTG7.js";import"./chunk-G3QDVM6D.js";import"./chunk-5QB3PFJ2.js";import"./chunk-6S7QJSQF.js";import"./chunk-55CDFFVJ.js";export{a as Api,c as explain,b as itself};
