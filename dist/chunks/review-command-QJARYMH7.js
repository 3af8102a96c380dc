import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{c as a}from"./chunk-VKD2GEX7.js";import"./chunk-MNHTHX6F.js";import"./chunk-DXI5NCLV.js";import"./chunk-LVISVWIT.js";import"./chunk-MGTWH2WF.js";import"./chunk-HWGBOLTZ.js";import"./chunk-ULNTGAIP.js";import"./chunk-55CDFFVJ.js";export{a as runReview};
