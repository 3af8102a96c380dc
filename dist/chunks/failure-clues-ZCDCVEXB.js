import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a,b,c}from"./chunk-USVIRBM4.js";import"./chunk-N7PXQL2B.js";import"./chunk-JGSM7HC2.js";import"./chunk-3A3B2AZX.js";import"./chunk-KSSOARUZ.js";import"./chunk-55CDFFVJ.js";export{a as withFailureClues,b as withMissedBesideAccepted,c as withShardsSearched};
