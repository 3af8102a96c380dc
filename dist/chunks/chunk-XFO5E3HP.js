import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a as q,b as V,c as j,d as J,e as P,f as K,g as Q,h as Z,j as tt,l as et,m as nt,n as rt}from"./chunk-7JXRU5QV.js";import{a as N,b as w}from"./chunk-7XNJJ4VJ.js";import{b as W}from"./chunk-5Q3MOXKP.js";import{e as H}from"./chunk-XLYZLFP7.js";import{a as z,b as st}from"./chunk-SWHU5SV3.js";import{a as m,b as d,c as Y,f as k,h as U}from"./chunk-CQPBFW4K.js";var Ot=40,Rt=1e5,ot=t=>t.match(/[\p{L}\p{N}_]+|[ \t]+|[\s\S]/gu)??[];function it(t,r){if(t.length+r.length>Rt)return[[t,r]];let[n,e]=[ot(t),ot(r)],s=[],o=0,i=c=>{let l=n.slice(o,c).join("");l&&s.push([l,l])};for(let{oldStart:c,oldEnd:l,newStart:u,newEnd:f}of z(n,e,Ot))i(c),s.push([n.slice(c,l).join(""),e.slice(u,f).join("")]),o=l;return i(n.length),s}var wt=3,A=new WeakMap;function lt(t){for(let e of t)e.diffs&&!A.has(e)&&A.set(e,jt(e));let r=[...H(t,e=>A.get(e)?.key??e).values()],n=r.filter(e=>e.length>1).map(e=>({tests:e,replacements:A.get(e[0])?.replacements}));return{lone:r.filter(e=>e.length===1).flat(),groups:n.sort((e,s)=>e.tests.length-s.tests.length)}}function jt({diffs:t=[],message:r}){let n=t.map(({patch:i})=>W(i).filter(c=>typeof c=="object"));if(t.length===0||n.some(i=>i.length===0)||t.some(i=>i.shortened))return;let e=[t.every(
i=>i.path)?"":r,[...new Set(t.map(({note:i,withheld:c})=>`${i} ${c}`))]],s=n.flat(),o=Bt(s);return{key:JSON.stringify([e,o??s]),replacements:o}}function Bt(t){let r=new Map;for(let{removed:n,added:e,remarks:s}of t){if(n.length!==e.length||s.length%2===1)return;for(let[o,i]of n.entries()){for(let c of it(i,e[o]))c[0]!==c[1]&&r.set(JSON.stringify(c),c);if(r.size>wt)return}}return r.size>0?[...r.keys()].sort().map(n=>r.get(n)):void 0}var M=240,ct=60;function at(t,r){let n=t.replace(/\n$/,"").split(`
`),e=n.every(l=>!/^[-+ ]/.test(l)||l.endsWith("\r"))?n.map(l=>l.replace(/\r$/,"")):n,s=[],o=0,i=l=>{let u=o;for(;e[o]?.startsWith(l);)o++;return e.slice(u,o)};for(;o<e.length&&s.length<r;){let l=i("-"),u=l.length>0?i("\\"):[],f=i("+");if(l.length+f.length===0){s.push(k(e[o++],M));continue}let a=Math.max(2,r-s.length),g=E=>a-Math.min(E.length,Math.floor(a/2));s.push(...ft(l,f,g(f),"removed"),...u.slice(0,1),...ft(f,l,g(l),"added"))}let c=e.slice(o);return c.some(l=>/^[-+\\]/.test(l))&&s.push(`\u2026 ${d(
c.length,"more line")}`),s.map(l=>k(N(l),M+10))}function ft(t,r,n,e){let s=t.slice(0,n).map((o,i)=>At(o,r[i]));return t.length>n?[...s,`\u2026 ${d(t.length-n,`more ${e} line`)}`]:s}function At(t,r){let n=t[0],e=t.slice(1),s=r?.slice(1)??"",o=e.trimEnd();if(o===s.trimEnd()&&e!==s&&(e=o+e.slice(o.length).replaceAll(" ","\xB7").replaceAll("	","\u2192")),e.length<M)return n+e;let i=0;for(;i<e.length&&e[i]===s[i];)i++;return k(n+(i>2*ct?`\u2026${e.slice(i-ct)}`:e),M)}function v(t,r){let n=t.split(`
`),e=Math.ceil(r/2),s=n.length-r;return(s>1?[...n.slice(0,e),`\u2026 ${d(s,"line")} left out`,...n.slice(e+s)]:n).flatMap(i=>k(N(k(i.replace(/\r$/,""),4*M)),4*M).match(/.{1,240}/gu)??[""])}var _t={"&":"&amp;","<":"&lt;",">":"&gt;",'"':"&quot;"},Lt=/[@$]|#\d|GH-\d|:\/\/|www\.|:[\w+-]+:|[0-9a-f]{7}/i,ut=300;function _(t){return t.replace(/[&<>"]/g,r=>_t[r])}function $(t,r=ut){return`<code>${_(w(k(t,r)))}</code>`}function y(t,r=ut){return w(k(t,r)).replace(/\S+/g,n=>Lt.test(n)?`<code>${_(n)}</code>`:_(n))}function S(t,r){return r?`<a href="${_(r)}">${t}</a>`:t}function O(t,r){let n=t.join(`
`),e="```";for(;n.includes(e);)e+="`";return`${e}${r}
${n}
${e}`}function T(t,r,n=!1){return`<details${n?" open":""}><summary>${t}</summary>

${r}

</details>`}var F=10,It=2e3;function C({file:t,line:r},n){if(!t||!n)return;let e=t.toWellFormed().split("/").map(encodeURIComponent).join("/");return`${n}/${e}${r?`#L${r}`:""}`}function pt(t,r){let n=Q(t),e=U(t.message),s=n&&!e.includes(n)?` (${S($(n),C(t,r))})`:"",o=()=>`<b>Problem:</b> ${y(e,1e3)}${s}`,i=t.message.trimStart().slice(e.length+1);return i?{brief:o,full:(c,l)=>T(o(),O(v(i,c),"text"),l)}:{brief:o}}function gt(t,r){let n=s=>{let o=J(t);return`${S($(t.name),s)}${t.suite?` <i>${y(t.suite)}</i>`:""}${o?
` \u2014 ${y(o)}`:""}`},e=()=>n(C(t,r));return!t.diffs?.length&&!t.reproduce&&P(t).length===0?{brief:e}:{brief:()=>n(void 0),full:(s,o)=>T(e(),dt(t,s),o)}}var Nt=5;function mt(t,r){let{tests:n}=t,e=n[0],s=()=>tt(t,i=>`<b>${i}</b>`,$);return{brief:()=>`${s()}, such as ${$(e.name)}`,full:(i,c)=>{let l=n.slice(0,i*Nt).map(a=>$(j(a))),u=n.length>l.length?`<br>and ${m(n.length-l.length)} more, in report.html`:"",f=T(`All ${d(n.length,"test")}`,`<p>${l.join("<br>")}${u}</p>`);return T(s(),`<p>For exam\
ple, ${S($(j(e)),C(e,r))}:</p>

${dt(e,i)}

${f}`,c)}}}function dt(t,r){let n=t.diffs??[],e=n.slice(0,F).flatMap(o=>{let i=K(o,t);return[i&&`<p>${$(i)}</p>`,O(at(o.patch,r),"diff")]});n.length>F&&e.push(`<p>${n.length-F} more diffs are in results.json.</p>`);let s=P(t).map(o=>O(v(o,r),"text")).join(`

`);return e.push(s&&n.length>0?T("Output",s):s),t.reproduce&&e.push(`<p><sub>Rerun: ${$(t.reproduce,It)}</sub></p>`),e.filter(Boolean).join(`

`)}var ht=[400,100,40,16,6],Pt=5,vt=3,Ft=14,R=t=>Buffer.byteLength(t)+Ft;function bt(t,r,n){let e=(f,a)=>t[f]?.full?.(a,n&&f<Pt),s=[],o=0;for(let f of t){let a=`<li>${f.brief()}</li>`;if(o+R(a)>r)break;o+=R(a),s.push(a)}let i=f=>{let a=[],g=o,E=s.length;for(let h=0;h<E;h++){let x=e(h,f);g+=x?R(x)-R(s[h]):0;let L=h<vt&&s.length<t.length&&R(x??"")<r/8;for(;L&&g>r&&E>h+1;)g-=R(s[--E]);if(g>r)break;a.push(x)}return{blocks:a,names:E}},c=i(ht[0]);for(let f of ht.slice(1)){if(c.blocks.length===t.length)break;
let a=i(f);(a.blocks.length>c.blocks.length||a.names>c.names)&&(c=a)}let l=s.slice(0,c.names).map((f,a)=>{let g=c.blocks[a];if(g)return`${g}

`;let E=a===0||c.blocks[a-1],h=a===c.names-1||c.blocks[a+1];return`${E?`<ul>
`:""}${f}
${h?`</ul>

`:""}`}),u=t.slice(c.blocks.length,c.names).filter(f=>f.full).length;return{text:l.join("").trimEnd(),briefOnly:u,omitted:t.length-c.names}}function $t(t,r,n){let e=(l,u)=>`<tr>${u.map((f,a)=>`<${l} align="${a?"right":"left"}">${f}</${l}>`).join("")}</tr>`,s=[e("th",t)],o=Buffer.byteLength(s[0])+100;for(let l of r){let u=e("td",l);if(o+=Buffer.byteLength(u)+1,o>n)break;s.push(u)}let i=r.length+1-s.length,c=i>0?`
<p>${m(i)} more rows are in results.json.</p>`:"";return`<table>
${s.join(`
`)}
</table>${c}`}function yt(t){let r=new Map;for(let{suite:n="",status:e,durationMs:s=0}of t){let o=r.get(n);o||(o={passed:0,failed:0,todo:0,skipped:0,ms:0},r.set(n,o)),o[e]++,o.ms+=s}return[...r].sort(([,n],[,e])=>Math.sign(e.failed)-Math.sign(n.failed))}function G(t,r){let n=t.map(([e,s])=>[`${s.failed?"\u274C":"\u2705"} ${e?y(e):t.length>1?"(no suite)":"All tests"}`,...[s.passed,s.failed,s.todo,s.skipped].map(o=>o?m(o):""),s.ms?Y(s.ms):""]);return $t(["Suite","Passed","Failed","Todo","Skipped",
"Time"],n,r)}function Et(t,r){return $t(nt,t.map(n=>[y(j(n)),...rt(n)]),r)}var Ct=1024*1024,Gt=16*1024,Dt=600,Xt=1500;function we(t,r={}){let n=Math.max(Gt,r.maxBytes??Ct),e=Z(t),s=t.conclusion==="success"&&e.failed.length+t.problems.length===0,o=p=>p.map(b=>gt(b,r.sourceUrl)),i=(p,b)=>p.length>0?[{title:b,render:Mt=>B(o(p),Mt,!1,r)}]:[],c=yt(t.tests),l=[...i(e.todoPassed,`${d(e.todoPassed.length,"todo test")} now passing: remove the mark`),...i(e.todo,`${m(e.todo.length)} todo`),...i(e.flaky,`${m(e.flaky.length)} flaky`),...i(e.skipped,`${m(e.skipped.length)} skipped`)];
if(e.benches.length>0&&l.push({title:d(e.benches.length,"bench","benches"),render:p=>Et(e.benches,p)}),t.notes?.length){let p=t.notes.map(b=>({brief:()=>y(b,1e3)}));l.push({title:d(p.length,"note"),render:b=>B(p,b,!1,r)})}r.compact&&!s&&c.length>1&&l.push({title:d(c.length,"suite"),render:p=>G(c,p)});let u=n*(s?.7:.2)/Math.max(1,l.length),f=l.map(p=>p.render(u)),g=r.compact&&s&&l.length>1?[T(l.map(p=>p.title).join(" \xB7 "),l.map((p,b)=>`<p><b>${p.title}</b></p>

${f[b]}`).join(`

`))]:l.map((p,b)=>T(p.title,f[b])),E=t.problems.map(p=>pt(p,r.sourceUrl)),h=[Ht(t,r),B(E,n*(e.failed.length>0?.2:.45),!0,r)],{lone:x,groups:L}=lt(e.failed),D=[...g,r.compact||c.length===0?"":G(c,n*.1),Wt(t,r.accept)],I=n-Buffer.byteLength([...h,...D].join(`

`))-8,X=B(L.map(p=>mt(p,r.sourceUrl)),x.length>0?I*.4:I,!0,r),St=B(o(x),I-Buffer.byteLength(X),!0,r);return`${[...h,St,X,...D].filter(Boolean).join(`

`)}
`}function Ht(t,{commit:r,runUrl:n}){let e=t.counts.failed+t.problems.length>0,s=t.conclusion==="failure"?"\u274C":e?"\u26A0\uFE0F":"\u2705",o=[r&&$(r.slice(0,7)),n&&S("run",n)].filter(Boolean).join(" \xB7 ");return`<h3>${s} ${y(t.name,150)}: ${q(t)}${V(t)}${o&&` <sup><sub>${o}</sub></sup>`}</h3>`}function B(t,r,n,{compact:e,runUrl:s}){let{text:o,briefOnly:i,omitted:c}=bt(t,r-Dt,n),l=[i>0&&`the details of ${m(i)} listed above`,c>0&&`${m(c)} more`].filter(Boolean);if(l.length===0)return o;let u=e?
`The ${S("job summary",s)} has more, and report.html in the run's artifact has all`:"report.html has all";return`${o}

<p><i>Left out for space: ${l.join(", and ")}. ${u}.</i></p>`.trimStart()}function Wt(t,r){let{commands:n,snapshots:e,leftOut:s}=et(t,r),o=l=>{let u=0,f=l.map(w).filter(a=>(u+=Buffer.byteLength(a)+1,u<=Xt&&!a.includes("```")));return O([...f,...l.length>f.length?[`# ${m(l.length-f.length)} not shown: see report.html`]:[]],"sh")},i=n.slice(e>0?1:0),c=s&&y(s,600);return[i.length>0&&`<p><b>To accept</b> what no patch can hold, from the repository's root:</p>

${o(i)}`,e>0?`<p><b>To accept</b> ${d(e,"snapshot")}:${c&&`<br><sub>${c}</sub>`}</p>

${o(n.slice(0,1))}`:c&&`<p>No patch. ${c}</p>`].filter(Boolean).join(`

`)}import{createHash as zt}from"node:crypto";import{deflateSync as Yt}from"node:zlib";var Ut="0".repeat(40),kt="0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz!#$%&()*+-;<=>?@^_`{|}~",Tt=52;function*Le(t,r){for(let n of t){let e=n.before===void 0?void 0:r.get(n.before),s=r.get(n.after),[o,i]=["a","b"].map(a=>qt(`${a}/${n.path}`)),c=`diff --git ${o} ${i}
${e?"":`new file mode 100644
`}index ${e?xt(e):Ut}..${xt(s)}
`,l=s.includes(0)||e?.includes(0),u=l?"":st(e?.toString("latin1")??"",s.toString("latin1")),f=l?Vt(s):u&&`--- ${e?o:"/dev/null"}
+++ ${i}
${u}`;yield Buffer.from(c+f,"latin1")}}function xt(t){return zt("sha1").update(`blob ${t.length}\0`).update(t).digest("hex")}function qt(t){return/^[\w./+-]+$/.test(t)?t:`"${Buffer.from(t).toString("latin1").replace(/[^ -~]|["\\]/g,n=>`\\${n.charCodeAt(0).toString(8).padStart(3,"0")}`)}"`}function Vt(t){let r=Yt(t),n=["GIT binary patch",`literal ${t.length}`];for(let e=0;e<r.length;e+=Tt){let s=r.subarray(e,e+Tt),o=Buffer.concat([s],Math.ceil(s.length/4)*4),i=kt[9+s.length];for(let c=0;c<o.length;c+=
4){let l=o.readUInt32BE(c);for(let u=4;u>=0;u--)i+=kt[Math.floor(l/85**u)%85]}n.push(i)}return`${n.join(`
`)}

`}export{lt as a,at as b,v as c,_ as d,O as e,Ct as f,we as g,Le as h,xt as i};
