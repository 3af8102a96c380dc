import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
function t(r){let e;return()=>(e??=r(),e)}function s(r){let e=new Map;return n=>(e.has(n)||e.set(n,r(n)),e.get(n))}export{t as a,s as b};
