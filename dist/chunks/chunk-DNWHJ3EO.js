import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a as o}from"./chunk-Y77BMXXY.js";function a(e,r,t){if(!t)return{items:e};let n=[...new Set(e.map(r))].sort(),m=new Set(n.filter((i,f)=>f%t.count===t.index-1));return{items:e.filter(i=>m.has(r(i))),plan:o(n)}}export{a};
