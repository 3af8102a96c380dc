import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
function o(n){let e=n.replace(/^--- [^\n]*\n\+\+\+ [^\n]*\n/,"");if(/^[+-]/m.test(e))return e.endsWith(`
`)?e:`${e}
`}function d(n){let e=[],t="";for(let i of(n.endsWith(`
`)?n.slice(0,-1):n).split(`
`)){let s=i[0]??"",r=e.at(-1);s==="\\"&&typeof r=="object"?r.remarks.push(t+i):s!=="-"&&s!=="+"?e.push(i):(typeof r!="object"&&(r={removed:[],added:[],remarks:[]},e.push(r)),r[s==="-"?"removed":"added"].push(i.slice(1))),t=s}return e}function l(n){let e=0;for(let t=0;t<n.length;t=n.indexOf(`
`,t)+1||n.length)(n[t]==="-"||n[t]==="+")&&e++;return e}export{o as a,d as b,l as c};
