import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
function i(s){let e=s.replace(/^--- [^\n]*\n\+\+\+ [^\n]*\n/,"");if(/^[+-]/m.test(e))return e.endsWith(`
`)?e:`${e}
`}function d(s){let e=[],o="";for(let r of(s.endsWith(`
`)?s.slice(0,-1):s).split(`
`)){let t=r[0]??"",n=e.at(-1);t==="\\"&&typeof n=="object"?n.remarks.push(o+r):t!=="-"&&t!=="+"?e.push(r):(typeof n!="object"&&(n={removed:[],added:[],remarks:[]},e.push(n)),n[t==="-"?"removed":"added"].push(r.slice(1))),o=t}return e}export{i as a,d as b};
