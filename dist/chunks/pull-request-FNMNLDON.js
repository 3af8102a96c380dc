import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a}from"./chunk-2MWN6N6W.js";import"./chunk-J4LJ4MKC.js";import"./chunk-6T3QIVSC.js";import"./chunk-BTNG5E52.js";import"./chunk-3DJAGTG7.js";import"./chunk-GF7VXXNH.js";import"./chunk-3A3B2AZX.js";import"./chunk-KSSOARUZ.js";import"./chunk-55CDFFVJ.js";export{a as findPullRequest};
