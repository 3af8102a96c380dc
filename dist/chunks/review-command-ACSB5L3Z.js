import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{c as a}from"./chunk-F4UMCE4G.js";import"./chunk-PH2AMX5H.js";import"./chunk-YIC6K6HZ.js";import"./chunk-LVISVWIT.js";import"./chunk-SUAT7AKU.js";import"./chunk-HXTRDZYX.js";import"./chunk-55CDFFVJ.js";export{a as runReview};
