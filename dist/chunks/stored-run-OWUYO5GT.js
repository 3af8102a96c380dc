import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a,b}from"./chunk-Q7LZGUOP.js";import"./chunk-WPXLBR7L.js";import"./chunk-A57CNCWY.js";import"./chunk-R36SK5HY.js";import"./chunk-ERQ4IAHD.js";import"./chunk-RTR247HA.js";import"./chunk-O2B4JRNX.js";import"./chunk-55CDFFVJ.js";export{a as isRunId,b as storedReview};
