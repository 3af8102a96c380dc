import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a,b,c}from"./chunk-NBWPKJZ4.js";import"./chunk-LRQYXYLX.js";import"./chunk-CM4AACMR.js";import"./chunk-TOSY7DWM.js";import"./chunk-T5O6Z3UB.js";import"./chunk-55CDFFVJ.js";export{a as pendingValuesIn,b as spelled,c as withInlineSnapshots};
