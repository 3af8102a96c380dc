import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a,b}from"./chunk-VFLP2EUP.js";import"./chunk-HE6U4HPT.js";import"./chunk-BTNG5E52.js";import"./chunk-Z7VT5KK2.js";import"./chunk-ZSY6YMSO.js";import"./chunk-2MZO5DKK.js";import"./chunk-55CDFFVJ.js";export{a as GitLabApi,b as explain};
