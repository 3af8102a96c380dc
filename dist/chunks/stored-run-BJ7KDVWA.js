import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a,b}from"./chunk-4XVSRV4C.js";import"./chunk-IDTQ35EB.js";import"./chunk-NKKBHXHT.js";import"./chunk-RXJZUYAK.js";import"./chunk-RHRRXRIM.js";import"./chunk-TOSY7DWM.js";import"./chunk-T5O6Z3UB.js";import"./chunk-55CDFFVJ.js";export{a as isRunId,b as storedReview};
