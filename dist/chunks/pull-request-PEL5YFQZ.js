import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a}from"./chunk-X3A4J4LI.js";import"./chunk-5GAKMWMP.js";import"./chunk-6T3QIVSC.js";import"./chunk-BTNG5E52.js";import"./chunk-3DJAGTG7.js";import"./chunk-3RAJCVXZ.js";import"./chunk-RTR247HA.js";import"./chunk-O2B4JRNX.js";import"./chunk-55CDFFVJ.js";export{a as findPullRequest};
