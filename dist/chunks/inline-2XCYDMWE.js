import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a,b,c}from"./chunk-DSLQQXZK.js";import"./chunk-LRQYXYLX.js";import"./chunk-CM4AACMR.js";import"./chunk-C4XIQV2P.js";import"./chunk-DVRI55KW.js";import"./chunk-55CDFFVJ.js";export{a as pendingValuesIn,b as spelled,c as withInlineSnapshots};
