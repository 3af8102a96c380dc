import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{c as m}from"./chunk-T4AXD5LN.js";import{j as t,w as p}from"./chunk-C4XIQV2P.js";import{hb as r}from"./chunk-DVRI55KW.js";async function l(o,s){let e=await t(p(o),s,i=>i);return r(e.clues?.texts?m(e):e,{name:o[0]?.name})}export{l as a};
