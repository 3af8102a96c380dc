import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
var t={group:(r,o)=>o(),output:()=>{},warn:()=>{}};export{t as a};
