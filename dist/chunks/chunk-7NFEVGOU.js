import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{c as m}from"./chunk-7GSF3IQP.js";import{j as t,x as p}from"./chunk-T7ZMJNB4.js";import{jb as r}from"./chunk-QVTWTYHR.js";async function l(o,s){let e=await t(p(o),s,i=>i);return r(e.clues?.texts?m(e):e,{name:o[0]?.name})}export{l as a};
