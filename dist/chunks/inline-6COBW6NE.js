import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a,b,c}from"./chunk-4UVDHSNJ.js";import"./chunk-LRQYXYLX.js";import"./chunk-CM4AACMR.js";import"./chunk-RTR247HA.js";import"./chunk-O2B4JRNX.js";import"./chunk-55CDFFVJ.js";export{a as pendingValuesIn,b as spelled,c as withInlineSnapshots};
