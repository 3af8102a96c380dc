import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{c as m}from"./chunk-A57CNCWY.js";import{j as t,x as p}from"./chunk-RTR247HA.js";import{kb as r}from"./chunk-O2B4JRNX.js";async function l(o,s){let e=await t(p(o),s,i=>i);return r(e.clues?.texts?m(e):e,{name:o[0]?.name})}export{l as a};
