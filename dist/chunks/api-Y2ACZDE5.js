import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a,b,c}from"./chunk-F4DPKCRV.js";import"./chunk-H74AMR2K.js";import"./chunk-L5R3RR27.js";import"./chunk-5QB3PFJ2.js";import"./chunk-55CDFFVJ.js";export{b as Api,a as ApiError,c as explain};
