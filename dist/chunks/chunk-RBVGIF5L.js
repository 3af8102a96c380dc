import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{d as p,e as a,f as h,g}from"./chunk-UIQB3WVF.js";import{a as u}from"./chunk-ERQ4IAHD.js";import{Da as c,xc as m}from"./chunk-O2B4JRNX.js";var I=/^\w*#*["'`]+\\?\n/;function N(t){return a.some(({call:i,paths:n})=>c(t,["grep","-zlIiE","-e",i.source])?.some(e=>n.test(e)))}async function j(t,i){let n=i.filter(({path:e})=>a.some(({paths:o})=>o.test(e)));return(await Promise.all(u(t,n).map(y))).flat()}async function y({path:t,before:i,after:n}){let e=await h(t,i??"",n??""),o=e.filter(([s,f])=>s?.value!==f?.value).map(s=>E(t,s));if(o.length===0)return[];let r=[];for(let{literal:s,offset:f}of e.flatMap(([,l])=>l??[]))for(let[l,x]of s.split(
`
`).entries())r[f+l]=x;return{file:{path:t,status:n===void 0?"removed":i===void 0?"added":"changed",inline:!0,...p(o,n!==void 0)},text:r.join(`
`)}}function P(t){let[i,n]=t.map(e=>e&&I.test(e.literal)?e.lines.split(`
`,1)[0]:"");return!i||!n||i===n?t:t.map(e=>e&&{...e,lines:e.lines.slice(e.lines.indexOf(`
`)+1),offset:e.offset+1})}function E(t,i){let[n,e]=P(i),{name:o,offset:r}=e??n,[d,s]=[Buffer.from(n?.lines??""),Buffer.from(e?.lines??"")],{patch:f,signs:l}=g(m(t,d,s,[n?.offset??r,r]),i);return{name:o,status:n&&e?"changed":n?"removed":"added",patch:f,signs:l}}export{N as a,j as b,y as c};
