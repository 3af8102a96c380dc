import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
function s(e,i){let t=!1;return e.filter(n=>(n.startsWith("-")&&(t=i.test(n)),!t))}export{s as a};
