import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{aa as i}from"./chunk-KIIWASM3.js";async function u(l,n,f,a){for(let r=n;r>0&&!f.aborted;r--){let e=l.filter(({result:t})=>t.status==="failed");if(e.length===0)return;let d=await a(e);for(let[t,s]of e.entries()){let o=d[t];o&&(s.result=i(s.result,o))}}}export{u as a};
