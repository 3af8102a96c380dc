import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a,b,c}from"./chunk-MIYE2YEP.js";import"./chunk-HXPEWVJD.js";import"./chunk-ARUY2XKC.js";import"./chunk-6S2XDWPF.js";import"./chunk-BNMP6V4F.js";import"./chunk-55CDFFVJ.js";export{a as withFailureClues,b as withMissedBesideAccepted,c as withShardsSearched};
