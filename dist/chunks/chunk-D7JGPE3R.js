import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{b as g,d as T}from"./chunk-LVISVWIT.js";import{Jc as $,ff as b,he as s,la as a,na as y,ra as o}from"./chunk-LWBYQVSQ.js";var M=1e3,D=8,d=class{constructor(t){this.title=t}title;startedAt=Date.now();total=0;running=new Map;counts={ended:{done:0,failed:new Set},read:{done:0,failed:new Set}};add(t){t.kind==="planned"?this.total+=t.total:t.kind==="left"?this.running.delete(t.name):t.kind==="began"?this.running.has(t.name)||this.running.set(t.name,Date.now()-(t.msAgo??0)):(this.running.delete(t.name),this.counts[t.kind].done++,t.hasFailed&&this.counts[t.kind].failed.add(t.name))}lines(t,n){let i=b(n),{ended:e,read:S}=this.
counts,{done:l,failed:u}=e.done>0?e:S,L=this.total>=l?`/${a(this.total)}`:"",P=l+this.total>0?`[${a(l)}${L}] `:"",p=m=>o(s(o(m,t)),t),c=[p(`${P}${A(this.startedAt)} ${this.title}`)];u.size>0&&c.push(i("red",p(`${a(u.size)} failed: ${y([...u],D)}`)));let[v,h]=[...this.running].sort(([,m],[,k])=>m-k)[0]??[];return v!==void 0&&h!==void 0&&Date.now()-h>=M&&c.push(i("yellow",p(`Running for ${A(h)}: ${v}`))),c}};function A(r){let t=Math.floor((Date.now()-r)/1e3);return`${Math.floor(t/60)}:${String(t%60).
padStart(2,"0")}`}var O=100,I=64*1024,[N,R]=["\x1B[?7l","\x1B[?7h"],_=r=>r.isTTY===!0&&process.env.TERM!=="dumb";function X(r=()=>!0){return _(process.stderr)?new w(r):new f}var f=class{atLineStart=!0;async group(t,n){this.output(`${s(t)}
`);try{return await n()}finally{this.atLineStart||this.output(`
`)}}output(t){t&&(g(process.stderr,t),this.atLineStart=t.endsWith(`
`))}warn(t){this.output(`goldgate: warning: ${t}
`)}mask(t){process.env.GITHUB_ACTIONS==="true"&&this.output(`${this.atLineStart?"":`
`}::add-mask::${t.replaceAll("%","%25")}
`)}},w=class{constructor(t){this.showsOutput=t}showsOutput;tally;unended="";drawn=[];async group(t,n){let i=this.tally;this.tally=new d(s(t));let e=setInterval(()=>this.draw(),O);this.draw();try{return await n()}finally{clearInterval(e),this.tally=i,this.print(this.unended&&`${this.unended}
`),this.unended=""}}output(t){if(!this.showsOutput())return;let n=this.unended+t,i=this.tally!==void 0&&n.length<=I,e=i?n.lastIndexOf(`
`)+1:n.length;this.unended=n.slice(e),e!==0&&(this.print(n.slice(0,e)),i&&this.draw())}progress(t){this.tally?.add(t)}warn(t){this.print(`goldgate: warning: ${t}
`)}mask(t){process.env.GITHUB_ACTIONS==="true"&&this.print(`::add-mask::${t.replaceAll("%","%25")}
`)}draw(){let t=$(this.unended).split("\r").findLast(Boolean),n=(process.stderr.columns||80)-1,i=this.tally?.lines(n,T(process.stderr,process.env))??[],e=[...t?[o(s(t),n)]:[],...i];e.join(`
`)!==this.drawn.join(`
`)&&(this.print(N+e.join(`
`)+R),this.drawn=e)}print(t){let n=this.drawn.length>1?`\x1B[${this.drawn.length-1}A`:"";g(process.stderr,(this.drawn.length>0?`\r${n}\x1B[J`:"")+t),this.drawn=[]}};export{_ as a,X as b};
