import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a as $}from"./chunk-LRQYXYLX.js";import{Fb as h,qb as u,rb as g,sb as p,tb as x}from"./chunk-O2B4JRNX.js";function A(i){let t=new Map;for(let n of i.split(`
`).map(x)){let[e,r]=[g(p(n,"line")),u(p(n,"new","snapshot"))];e&&r!==void 0&&t.set(e,{expected:u(p(n,"old","snapshot")),actual:r})}return t}var E=i=>v(i,"").replace(/^r?#*"|"#*$/g,"").trim();function S(i,t,n){let e=t.split(`
`),r=new Map(h(i.split(`
`),e)),o=$(t).filter(({subject:d})=>d.trimEnd().endsWith("@")),s=t;for(let[d,{actual:b}]of[...A(n)].sort(([l],[c])=>c-l)){let l=r.get(d-1);if(l===void 0)continue;let c=e.slice(0,l).reduce((f,{length:M})=>f+M+1,0),w=c+e[l].length,a=o.find(({call:f})=>f>=c&&f<=w);if(!a)continue;let O=/^[ \t]*/.exec(s.slice(s.lastIndexOf(`
`,a.from)+1))?.[0]??"",m=v(b,O),V=t.includes(`\r
`)?m.replaceAll(`
`,`\r
`):m;s=s.slice(0,a.from)+V+s.slice(a.to)}return s}function v(i,t){let n=i.replaceAll(`\r
`,`
`).trimEnd();if(/[\x00-\x08\x0b-\x1f\x7f]/.test(n))return`"${n.replace(/["\\]/g,"\\$&").replace(/[\x00-\x1f\x7f]/g,o=>`\\u{${o.charCodeAt(0).toString(16)}}`)}"`;let e="#".repeat((n.match(/"#*/g)??[]).reduce((o,{length:s})=>Math.max(o,s),0)),r=n.includes(`
`)?`
${n.replace(/^(?=.)/gm,t)}
${t}`:n;return`${/["\\]/.test(n)?"r":""}${e}"${r}"${e}`}export{A as a,E as b,S as c};
