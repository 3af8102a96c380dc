import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{b as s}from"./chunk-C6KXBWS4.js";import{b as r}from"./chunk-5Q4HK7BZ.js";import{a as n}from"./chunk-YBWRTDMP.js";import{c as i}from"./chunk-ZHLT3QQF.js";function F({stored:e=[],...m},{root:t,cwd:p},d){let o=r(s(m,t),t,p);return e.length===0?o:{...o,...i([o,n(e,d)])}}export{F as a};
