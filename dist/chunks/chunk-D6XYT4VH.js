import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{c as l}from"./chunk-ZBZJ3W53.js";import{a as f,b as g}from"./chunk-KS3EOZAX.js";function b(e,t,i){return f(e,["merge-base","--end-of-options",t,i])?.toString().trim()}function w(e,t,i){let[,n,r]=/^tree \w+\nparent (\w+)\nparent (\w+)\n/.exec(f(e,["cat-file","commit",t])?.toString()??"")??[];return r===i?n:void 0}function R(e,t){if(!f(e,["rev-parse","--git-dir"]))return{missing:"This folder is not in a git repository."};let i=b(e,t,"HEAD");return i?{folder:e,base:i,since:t}:{missing:f(e,["rev-parse","--verify","--end-of-options",`${t}^{commit}`])?`${t} shares no history with\
 HEAD. If this clone is shallow, run git fetch --unshallow.`:`${t} is not a commit here. Fetch it, or name another.`}}function y({folder:e,head:t}){return t?g(e,["ls-tree","-r","-z","--name-only",t])??[]:l(e)}function T({folder:e,base:t,head:i}){let n=g(e,["diff","--raw","-z","--no-abbrev","--no-ext-diff","-M","-l3000",t,...i?[i]:[],"--"]);if(!n)return;let r=[];for(let o=0;o<n.length;){let[a="",c="",d,p="",m=""]=n[o++].slice(1).split(" "),h=m.startsWith("R")?n[o++]:void 0,u={path:n[o++],from:h,before:a.
startsWith("100")?d:void 0,after:c.startsWith("100")?i?p:"":void 0};(u.before!==void 0||u.after!==void 0)&&r.push(u)}let s=i?[]:g(e,["ls-files","-z","--others","--exclude-standard"])??[];return[...r,...s.map(o=>({path:o,after:""}))]}function M(e,t){let i=t.length>0?f(e,["cat-file","--batch-check"],`${t.join(`
`)}
`)?.toString().split(`
`):[];return new Map(i?.map(n=>n.split(" ")).flatMap(([n="",r,s])=>r==="blob"?[[n,Number(s)]]:[]))}function N(e,t){let i=new Map,n=t.length>0&&f(e,["cat-file","--batch"],`${t.join(`
`)}
`)||Buffer.alloc(0);for(let r=0;r<n.length;){let s=n.indexOf(`
`,r)+1,[o="",a,c]=n.toString("latin1",r,s-1).split(" ");a==="blob"&&i.set(o,n.subarray(s,s+Number(c))),r=a==="blob"?s+Number(c)+1:s}return i}export{b as a,w as b,R as c,y as d,T as e,M as f,N as g};
