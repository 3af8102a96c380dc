import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a,b,c}from"./chunk-A57CNCWY.js";import"./chunk-R36SK5HY.js";import"./chunk-ERQ4IAHD.js";import"./chunk-RTR247HA.js";import"./chunk-O2B4JRNX.js";import"./chunk-55CDFFVJ.js";export{a as withFailureClues,b as withMissedBesideAccepted,c as withShardsSearched};
