import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
var o={group:(e,t)=>t(),output:()=>{},progress:()=>{},warn:()=>{}};export{o as a};
