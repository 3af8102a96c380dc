import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a,b,c}from"./chunk-MCODP4LD.js";import"./chunk-LRQYXYLX.js";import"./chunk-CM4AACMR.js";import"./chunk-6S2XDWPF.js";import"./chunk-BNMP6V4F.js";import"./chunk-55CDFFVJ.js";export{a as pendingValuesIn,b as spelled,c as withInlineSnapshots};
