import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{G as a,eb as c,fb as u,gb as p,s as f}from"./chunk-O2B4JRNX.js";import{join as b}from"node:path";var m=16*1024*1024;function B({folder:t},o){let T=[...u(t,c(o))].flatMap(([e,n])=>n<=m?e:[]),g=p(t,T),x=e=>(f(b(t,e))?.size??0)<=m?a(b(t,e)):void 0;return o.flatMap(e=>{let{path:n}=e,[d,i]=[e.before,e.after].map(s=>{let r=s===""?x(n):g.get(s??"");return r&&!r.includes(0)?r.toString().replaceAll(`\r
`,`
`):void 0});return e.before!==void 0&&d===void 0||e.after!==void 0&&i===void 0?[]:[{path:n,before:d,after:i}]})}export{B as a};
