import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{b as f,d as A}from"./chunk-LVISVWIT.js";import{Ne as s,Uc as b,dg as T,ka as d,na as $,ra as a}from"./chunk-O2B4JRNX.js";var k=1e3,M=8,l=class{constructor(t){this.title=t}title;startedAt=Date.now();total=0;running=new Map;counts={ended:{done:0,failed:new Set},read:{done:0,failed:new Set}};add(t){t.kind==="planned"?this.total+=t.total:t.kind==="left"?this.running.delete(t.name):t.kind==="began"?this.running.has(t.name)||this.running.set(t.name,Date.now()-(t.msAgo??0)):(this.running.delete(t.name),this.counts[t.kind].done++,t.hasFailed&&this.counts[t.kind].failed.add(t.name))}lines(t,n){let e=T(n),{ended:i,read:c}=this.
counts,{done:o,failed:p}=i.done>0?i:c,P=this.total>=o?`/${d(this.total)}`:"",L=o+this.total>0?`[${d(o)}${P}] `:"",u=g=>a(s(a(g,t)),t),h=[u(`${L}${S(this.startedAt)} ${this.title}`)];p.size>0&&h.push(e("red",u(`${d(p.size)} failed: ${$([...p],M)}`)));let[y,m]=[...this.running].sort(([,g],[,O])=>g-O)[0]??[];return y!==void 0&&m!==void 0&&Date.now()-m>=k&&h.push(e("yellow",u(`Running for ${S(m)}: ${y}`))),h}};function S(r){let t=Math.floor((Date.now()-r)/1e3);return`${Math.floor(t/60)}:${String(t%60).
padStart(2,"0")}`}var D=100,j=64*1024,[I,N]=["\x1B[?7l","\x1B[?7h"],R=r=>r.isTTY===!0&&process.env.TERM!=="dumb";function X(r,t=()=>!0){let n=!1,e=R(process.stderr)?new v(()=>t()&&(r||!n)):new w(()=>!n||r&&t());return Object.assign(e,{aside:async c=>{let o=n;n=!0;try{return await c()}finally{n=o}}})}var w=class{constructor(t){this.showsOutput=t}showsOutput;atLineStart=!0;async group(t,n){this.print(`${s(t)}
`);try{return await n()}finally{this.atLineStart||this.print(`
`)}}output(t){t&&this.showsOutput()&&this.print(t)}warn(t){this.print(`goldgate: warning: ${t}
`)}mask(t){process.env.GITHUB_ACTIONS==="true"&&this.print(`${this.atLineStart?"":`
`}::add-mask::${t.replaceAll("%","%25")}
`)}print(t){f(process.stderr,t),this.atLineStart=t.endsWith(`
`)}},v=class{constructor(t){this.showsOutput=t}showsOutput;tally;unended="";drawn=[];async group(t,n){let e=this.tally;this.tally=new l(s(t));let i=setInterval(()=>this.draw(),D);this.draw();try{return await n()}finally{clearInterval(i),this.tally=e,this.print(this.unended&&`${this.unended}
`),this.unended=""}}output(t){if(!this.showsOutput())return;let n=this.unended+t,e=this.tally!==void 0&&n.length<=j,i=e?n.lastIndexOf(`
`)+1:n.length;this.unended=n.slice(i),i!==0&&(this.print(n.slice(0,i)),e&&this.draw())}progress(t){this.tally?.add(t)}warn(t){this.print(`goldgate: warning: ${t}
`)}mask(t){process.env.GITHUB_ACTIONS==="true"&&this.print(`::add-mask::${t.replaceAll("%","%25")}
`)}draw(){let t=b(this.unended).split("\r").findLast(Boolean),n=(process.stderr.columns||80)-1,e=this.tally?.lines(n,A(process.stderr,process.env))??[],i=[...t?[a(s(t),n)]:[],...e];i.join(`
`)!==this.drawn.join(`
`)&&(this.print(I+i.join(`
`)+N),this.drawn=i)}print(t){let n=this.drawn.length>1?`\x1B[${this.drawn.length-1}A`:"";f(process.stderr,(this.drawn.length>0?`\r${n}\x1B[J`:"")+t),this.drawn=[]}};export{R as a,X as b};
