import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{c as m}from"./chunk-USVIRBM4.js";import{j as t,x as p}from"./chunk-3A3B2AZX.js";import{kb as r}from"./chunk-KSSOARUZ.js";async function l(o,s){let e=await t(p(o),s,i=>i);return r(e.clues?.texts?m(e):e,{name:o[0]?.name})}export{l as a};
