import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{c as m}from"./chunk-NKKBHXHT.js";import{j as t,w as p}from"./chunk-TOSY7DWM.js";import{ib as r}from"./chunk-T5O6Z3UB.js";async function l(o,s){let e=await t(p(o),s,i=>i);return r(e.clues?.texts?m(e):e,{name:o[0]?.name})}export{l as a};
