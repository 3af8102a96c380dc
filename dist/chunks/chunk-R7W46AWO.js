import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{b as s}from"./chunk-MPUFAZHO.js";import{b as r}from"./chunk-MYAIUQV7.js";import{e as n}from"./chunk-JNHRAB4G.js";import{c as i}from"./chunk-ZHLT3QQF.js";function F({stored:e=[],...m},{root:t,cwd:p},d){let o=r(s(m,t),t,p);return e.length===0?o:{...o,...i([o,n(e,d)])}}export{F as a};
