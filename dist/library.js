import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{e as n,g as o}from"./chunks/chunk-H77COZ2K.js";import"./chunks/chunk-P2GNNZHM.js";import"./chunks/chunk-MW2EEPZK.js";import"./chunks/chunk-TOPWEGAH.js";import"./chunks/chunk-6G7CKFX6.js";var e={group:(r,t)=>t(),output:()=>{},progress:()=>{},warn:()=>{}};async function l(r={}){let{signal:t=new AbortController().signal,...s}=r,i=o(({key:g})=>[s[g]??[]].flat().join(`
`));return(await n(i,{start:".",env:process.env,signal:t,log:e})).report}export{l as run};
