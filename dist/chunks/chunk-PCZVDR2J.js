import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{H as e,Sd as t}from"./chunk-O2B4JRNX.js";import{createReadStream as m}from"node:fs";async function p({reportFile:r="",driver:o},i){return{...await t(m(r),{name:`${o.title}'s report`},i),failureCodes:[1]}}var f=({reportFile:r=""})=>e(r);export{p as a,f as b};
