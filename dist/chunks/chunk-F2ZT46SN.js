import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a as m}from"./chunk-OM5ZSFNJ.js";function a(e,r,t){if(!t)return{items:e};let n=[...new Set(e.map(r))].sort(),o=new Set(n.filter((i,f)=>f%t.count===t.index-1));return{items:e.filter(i=>o.has(r(i))),plan:m(n)}}export{a};
