import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a,b,c}from"./chunk-TONOODGG.js";import"./chunk-LRQYXYLX.js";import"./chunk-CM4AACMR.js";import"./chunk-3A3B2AZX.js";import"./chunk-KSSOARUZ.js";import"./chunk-55CDFFVJ.js";export{a as pendingValuesIn,b as spelled,c as withInlineSnapshots};
