import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a as e,b as t}from"./chunk-55CDFFVJ.js";var o=t((c,r)=>{r.exports=e("node:fs")});var{createHash:s}=e("node:crypto");export{s as a,o as b};
