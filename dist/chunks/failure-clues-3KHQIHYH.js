import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a,b,c}from"./chunk-NKKBHXHT.js";import"./chunk-RXJZUYAK.js";import"./chunk-RHRRXRIM.js";import"./chunk-TOSY7DWM.js";import"./chunk-T5O6Z3UB.js";import"./chunk-55CDFFVJ.js";export{a as withFailureClues,b as withMissedBesideAccepted,c as withShardsSearched};
