import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{G as f,eb as c,fb as u,s as a}from"./chunk-QVTWTYHR.js";import{join as p}from"node:path";var b=16*1024*1024;function y({folder:n},o){let m=o.flatMap(({before:e,after:t})=>[e||[],t||[]].flat()),T=[...c(n,m)].flatMap(([e,t])=>t<=b?e:[]),g=u(n,T),l=e=>(a(p(n,e))?.size??0)<=b?f(p(n,e)):void 0;return o.flatMap(e=>{let{path:t}=e,[i,s]=[e.before,e.after].map(d=>{let r=d===""?l(t):g.get(d??"");return r&&!r.includes(0)?r.toString().replaceAll(`\r
`,`
`):void 0});return e.before!==void 0&&i===void 0||e.after!==void 0&&s===void 0?[]:[{path:t,before:i,after:s}]})}export{y as a};
