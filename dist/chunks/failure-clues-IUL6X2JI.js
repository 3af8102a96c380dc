import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a,b,c}from"./chunk-IKIPV37S.js";import"./chunk-QCVOWZUO.js";import"./chunk-FJFOTHSF.js";import"./chunk-ZSY6YMSO.js";import"./chunk-2MZO5DKK.js";import"./chunk-55CDFFVJ.js";export{a as withFailureClues,b as withMissedBesideAccepted,c as withShardsSearched};
