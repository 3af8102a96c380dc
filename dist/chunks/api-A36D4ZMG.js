import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a,b,c}from"./chunk-OD6FOA6G.js";import"./chunk-H74AMR2K.js";import"./chunk-SGO573YT.js";import"./chunk-5QB3PFJ2.js";import"./chunk-55CDFFVJ.js";export{b as Api,a as ApiError,c as explain};
