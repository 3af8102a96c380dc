import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{A as rt,C as It,D as vt,E as st,G as Dt,H as it,I as Nt,K as Ft,M as _t,N as lt,O as Ct,a as N,b as nt,d as bt,e as $t,f as yt,g as I,h as C,i as et,j as kt,k as Ot,l as Et,m as xt,n as Tt,o as St,p as wt,r as L,s as Rt,t as ot,u as Lt,v as Bt,w as q,x as Mt,y as P,z as jt}from"./chunk-TTXWSYYF.js";import{c as At}from"./chunk-RMBFDYDF.js";import{c as Ht}from"./chunk-UZTNDTN7.js";import{b as ct,d as Pt}from"./chunk-W7CXHXSC.js";import{b as _}from"./chunk-4YDPAQEM.js";
import{a as ht}from"./chunk-ZGYQRUPG.js";import{a as d,b as x,c as Z,f as j,h as tt,k as gt}from"./chunk-L5R3RR27.js";var gn={"&":"&amp;","<":"&lt;",">":"&gt;",'"':"&quot;"},hn=/[@$]|#\d|GH-\d|:\/\/|www\.|:[\w+-]+:|[0-9a-f]{7}/i,Wt=300;function H(t){return t.replace(/[&<>"]/g,n=>gn[n])}function $(t,n=Wt){return`<code>${H(_(tt(t,n)))}</code>`}var B={plain:H,code:$};function b(t,n=Wt){return _(tt(t,n)).replace(/\S+/g,o=>hn.test(o)?`<code>${H(o)}</code>`:H(o))}function O(t,n){return n?`<a href="${H(n)}">${t}</a>`:t}function v(t,n){let o=t.join(`
`),r="```";for(;o.includes(r);)r+="`";return`${r}${n}
${o}
${r}`}function h(t,n,o=!1){return`<details${o?" open":""}><summary>${t}</summary>

${n}

</details>`}function S({file:t,line:n,last:o=0},r){if(!t||!r)return;let e=t.toWellFormed().split("/").map(encodeURIComponent).join("/");return`${r}/${e}${n?`#L${n}${o>n?`-L${o}`:""}`:""}`}var bn=1500,Xt="<!-- goldgate accept -->";function zt(t,n,o){let{commands:r,snapshots:e,leftOut:s}=At(t,n),l=r.slice(e>0?1:0),i=s&&b(s,800),f=x(e,"snapshot"),c=o?`- [ ] **Accept ${f}** in a commit on this branch ${Xt}

<p>Or comment <code>/goldgate accept GLOB</code> for some of them, or in a clone:`:`<p><b>To accept</b> ${f}:`;return[l.length>0&&`<p><b>To accept</b> what no patch can hold, from the repository's root:</p>

${Gt(l)}`,e>0?`${c}${i&&`<br><sub>${i}</sub>`}</p>

${Gt(r.slice(0,1))}`:i&&`<p>No patch. ${i}</p>`].filter(Boolean).join(`

`)}function Gt(t){let n=0,o=t.map(_).filter(e=>(n+=Buffer.byteLength(e)+1,n<=bn&&!e.includes("```"))),r=t.length-o.length;return v([...o,...r>0?[`# ${d(r)} not shown: see report.html`]:[]],"sh")}function ne(t,n){let[o="",r=""]=[t,n].map(i=>i.replaceAll(`\r
`,`
`).trim()),e=o.lastIndexOf(Xt),s=o.lastIndexOf(`
`,e)+1,l=i=>`${o.slice(0,s)}- [${i}]${o.slice(s+5)}`;return e>=0&&o.startsWith("- [ ]",s)&&[l("x"),l("X")].includes(r)}var $n=10,Yt=2e3;function V(t){return xt(t).map(n=>` \xB7 <b>${b(n)}</b>`).join("")}function qt(t,n){let o=j(t),r=gt(t.message),e=o&&!r.includes(o)?` (${O($(o),S(t,n))})`:"",s=()=>`<b>Problem:</b> ${b(r,1e3)}${e}`,l=t.message.trimStart().slice(r.length+1);return l?{brief:s,full:({lines:i},f)=>h(s(),v(P(l,i),"text"),f)}:{brief:s}}function W(t,n,{title:o,maxLines:r=1/0}={}){let e=b(C(t)),s=f=>{let c=t.suite?` <i>${b(t.suite)}</i>`:"";return`${O($(t.name),f)}${c}${V(t)}${o||e?` \u2014 ${o??e}`:""}`},
l=()=>s(S(t,n));return!t.diffs?.length&&!t.reproduce&&kt(t).length===0?{brief:l}:{brief:()=>s(void 0),full:({lines:f},c)=>{let u=G(t,t.diffs??[],Math.min(f,r),n);return h(l(),o&&e?`<p>${e}</p>

${u}`:u,c)}}}function at(t,n,o,r){let e=Math.max($n,o),s=n.slice(0,e).flatMap(l=>{let i=r&&n.length===1&&l.line!==void 0,f=Et(i?{...l,path:void 0}:l,t),c=r?Mt(l.patch):l.patch;return[...f?[`<p>${$(f)}</p>`]:[],v(q(c,o),"diff")]});return n.length>e?[...s,`<p>${d(n.length-e)} more diffs are in report.html.</p>`]:s}function G(t,n,o,r,{facts:e=[],isExcerpt:s=!1}={}){let l=[...at(t,n,o,s),...e.map(a=>`<p>${a}</p>`)];t.origin&&l.push(`<p>Raised at ${O($(j(t.origin)),S(t.origin,r))}</p>`);let i=a=>v(P(
a,o),"text"),{shown:f,aside:c}=Ot(t,n.length>0);l.push(...f.map(i)),c&&l.push(h(c.title,c.texts.map(i).join(`

`)));let u=[t.command&&`Ran: ${$(t.command,Yt)}`,t.reproduce&&`Rerun: ${$(t.reproduce,Yt)}`].filter(Boolean);return u.length>0&&l.push(`<p><sub>${u.join(" \xB7 ")}</sub></p>`),l.join(`

`)}var ft=[{lines:400,names:1e3},{lines:400,names:40},{lines:400,names:5},{lines:100,names:5},{lines:40,names:3},{lines:16,names:3},{lines:6,names:2}],Vt=20,yn=600,kn=3,On=14,F=t=>Buffer.byteLength(t)+On;function D(t,n,o,{compact:r,runUrl:e,reportUrl:s}){let{text:l,briefOnly:i,omitted:f,linesLeftOut:c}=En(t,n-yn,o),u=[i>0&&`the details of ${d(i)} listed above`,f>0&&`${d(f)} more`].filter(Boolean);if(u.length===0)return l;let a=s?`The ${O("full report",s)} has all`:r?`The ${O("job summary",e)} has m\
ore, and report.html in the run's artifact has all`:"report.html has all";return`${l}

<p><i>Left out for space: ${u.join(", and ")}${c>0?`, with ${x(c,"changed line")}`:""}. ${a}.</i></p>`.trimStart()}function En(t,n,o){let r=(a,p)=>t[a]?.full?.(p,a<o),e=[],s=0;for(let a of t){let p=`<li>${a.brief()}</li>`;if(s+F(p)>n)break;s+=F(p),e.push(p)}let l=a=>{let p=[],m=s,y=e.length;for(let E=0;E<y;E++){let k=r(E,a);m+=k?F(k)-F(e[E]):0;let w=E<kn&&e.length<t.length&&F(k??"")<n/8;for(;w&&m>n&&y>E+1;)m-=F(e[--y]);if(m>n)break;p.push(k)}return{blocks:p,names:y}},i=l(ft[0]);for(let a of ft.slice(
1)){if(i.blocks.length===t.length)break;if(a!==ft.at(-1)&&i.blocks.length>Vt&&i.blocks.slice(0,Vt).every((m,y)=>m===r(y,a)))continue;let p=l(a);(p.blocks.length>i.blocks.length||p.names>i.names)&&(i=p)}let f=e.slice(0,i.names).map((a,p)=>{let m=i.blocks[p];if(m)return`${m}

`;let y=p===0||i.blocks[p-1],E=p===i.names-1||i.blocks[p+1];return`${y?`<ul>
`:""}${a}
${E?`</ul>

`:""}`}),c=t.slice(i.blocks.length).reduce((a,{lines:p=0})=>a+p,0),u=t.slice(i.blocks.length,i.names).filter(a=>a.full).length;return{text:f.join("").trimEnd(),briefOnly:u,omitted:t.length-i.names,linesLeftOut:c}}var X=28,xn=80,Tn=24,Sn=20,ut=40,Kt=2,wn=120;function Jt({items:t,exceptions:n}){let o=0,r=(f,{lines:c,atLeast:u})=>{let a=[];for(let p of f){let m=Rn(p);if(!(a.length===0&&u>0)&&o+m>(a.length<u?Math.max(c,xn):c))break;o+=m,a.push(p)}return a},e=f=>t.filter(c=>c.kind===f&&!lt(c)),s=[...r(n,{lines:Tn,atLeast:3}),...r(t.filter(lt),{lines:o+Sn,atLeast:3})],l=new Set([...r(e("cause"),{lines:ut,atLeast:3}),...r(e("pattern"),{lines:ut,atLeast:2}),...e("batch")]),i=r(e("single"),{lines:ut,atLeast:o===0?
1:0});return new Set([...s,...t.filter(f=>l.has(f)),...i])}var Qt=t=>N(t).flatMap(({patch:n})=>q(n,X));function Rn(t){if(t.kind==="missed")return Kt+1;let n=t.kind==="cause"&&t.what!=="timeout"?t.tests[0]?.output??"":"",o=n?n.split(`
`,X).length:0;return Qt(t).reduce((r,{length:e})=>r+Math.ceil(e/wn),Kt+o)}function K(t){return t.kind!=="single"&&t.kind!=="exception"?!1:Qt(t).filter(o=>/^[-+](?!↪)/.test(o)).length<(t.kind==="single"?t.lines:t.edit.place.changed.length)}var Zt=60,Ut=8;function tn(t,n){if(t.kind==="single")return Ln(t,n);if(t.kind==="batch")return Mn(t,n);if(t.kind==="pattern"||t.tests.length>1)return Bn(t,n);let o=t.tests[0],e=t.headline!==C(o)&&!o.message?.includes(t.headline)&&t.headline?L(It(t),B):void 0;return W(o,n.sourceUrl,{title:e,maxLines:n.isBrief?Zt:void 0})}function Ln(t,{isBrief:n,sourceUrl:o}){let[r]=t.tests;if(t.places.length===0&&!t.isPart&&!n)return{...W(r,o),lines:t.lines};let e=()=>`${t.isOdd?"<b>Check:</b> ":""}${L(rt(t),B)}${V(
r)}`;return{brief:e,full:({lines:l},i)=>{let f=n?N(t):nt(t),c=nn(t,f,l,{isBrief:n,sourceUrl:o});return h(e()+J(f[0],r,o),c,i)},lines:t.lines}}function nn(t,n,o,{isBrief:r,sourceUrl:e}){let s=t.tests[0],l=[b(et(s))].filter(Boolean);return r?(K(t)&&l.push("<i>This is a part of it. All of it is under \u201CThe rest\u201D.</i>"),G(s,n,Math.min(o,X),e,{facts:l,isExcerpt:!0})):G(s,n,o,e,{facts:l})}function J(t,n,o){let{file:r,line:e}=t?.path&&t.line?{file:t.path,line:t.line}:n;if(!r||!e)return"";let s=r===
n.name||r===n.suite?`line ${e}`:$(`${r.split("/").at(-1)}:${e}`);return` <sub>${O(s,S({file:r,line:e},o))}</sub>`}function Bn(t,{noun:n,sourceUrl:o}){let{tests:r}=t,e=r[0],s,l=c=>(s??=`<b>${x(r.length,n)}: </b>${L(rt(t),B)}${V(wt(r))}`,`${s}, ${r.length>1?"as ":""}in ${O($(ot(e)),c)}`),i=c=>{let u=t.kind==="cause"&&!t.origin&&c.line;return $(I(c))+(u?` ${b(j(c))}`:"")};return{brief:()=>l(void 0),full:({lines:c,names:u},a)=>{let p=Ft(t).map(Y=>L(Y,B)),m=t.kind==="cause",y=N(t),E=G(e,y,m?Zt:c,o,{facts:p,
isExcerpt:!m}),k=m?C(e):et(e),w=m&&t.headline.includes(k),M=k&&!w&&`<p>${b(k)}</p>`,T=t.kind==="pattern"&&t.places.length>r.length?`, in ${x(t.places.length,"place")}`:"",A=r.length>1&&h(`All ${x(r.length,n)}${T}`,en(r,u,i)),z=l(S(e,o))+(m?"":J(y[0],e,o));return h(z,[M,E,A].filter(Boolean).join(`

`),a)},lines:t.kind==="pattern"?t.lines:0}}function en(t,n,o){let r=t.length>n?`<br>and ${d(t.length-n)} more, in report.html`:"";return`<p>${t.slice(0,n).map(o).join("<br>")}${r}</p>`}function Mn(t,{noun:n,sourceUrl:o}){let{tests:r,what:e,sheets:s}=t,l=()=>`<b>${x(r.length,n)}: </b>${jt[e]}`,i=u=>e==="renamed"&&u.message?` ${b(u.message)}`:"",f=u=>O($(ot(u)),S(u,o))+i(u);return{brief:l,full:({lines:u,names:a},p)=>{let m=r.slice(0,Ut).map(f).join("<br>"),y=r.slice(Ut),E=e==="added"||e==="removed",
k=E?s.filter(({diff:T})=>T.patch).slice(0,a):[],w=k.flatMap(({test:T,diff:A})=>[`<p>${$(I(T))}</p>`,...at(T,[A],Math.max(6,Math.floor(u/Math.sqrt(k.length))),!1)]);E&&s.length>a&&w.push(`<p>${d(s.length-a)} more are in report.html.</p>`);let M=[`<p>${m}</p>`,y.length>0&&h(`${d(y.length)} more`,en(y,a,T=>$(I(T))+i(T))),k.length>0&&h(e==="added"?"What they hold":"What they held",w.join(`

`))];return h(l(),M.filter(Boolean).join(`

`),p)}}}function on(t,{isBrief:n,sourceUrl:o}){let r=()=>`<b>Exception:</b> ${L(Lt(t),B)}`;if(t.kind==="exception")return{brief:r,full:({lines:f},c)=>{let u=n?N(t):nt(t),a=nn(t,u,f,{isBrief:n,sourceUrl:o});return h(r()+J(u[0],t.edit.place.test,o),a,c)},lines:t.places.reduce((f,{changed:c})=>f+c.length,0)};let{places:e,total:s}=t;return{brief:r,full:({names:i},f)=>{let c=e.slice(0,i).map(m=>O($(j(m)),S(m,o))),u=s>c.length?`<br>and ${d(s-c.length)} more`:"",a=v(P(Bt(t).join(`
`),X),"text"),p=s>1?`

${h(`All ${x(s,"place")}`,`<p>${c.join("<br>")}${u}</p>`)}`:"";return h(r()+J({path:e[0]?.file,line:e[0]?.line},{name:e[0]?.file??""},o),a+p,f)}}}var jn=5,In=200;function Q(t,n,o,r,e){let{items:s,exceptions:l,isFew:i}=t,f=(k,w)=>{let M={noun:n,isBrief:w,sourceUrl:e.sourceUrl};return Array.from(k,T=>rn(T)?on(T,M):tn(T,M))};if(i)return D(f(s,!1),o,r?jn:0,e);let c=Dn(t,n,o/4,e.sourceUrl),u=st(t)&&`<p><i>${st(t)}</i></p>`,a=Jt(t),p=[...l,...s].filter(k=>!a.has(k)||K(k)),m=o-Buffer.byteLength(c+u)-In,y=D(f(a,!0),p.length>0?.6*m:m,r?a.size:0,e),E=D(f(p,!1),m-Buffer.byteLength(y),0,e);return[c,u,y,E&&h(vn(p),E)].filter(Boolean).join(`

`)}var rn=t=>t.kind==="exception"||t.kind==="missed";function vn(t){let n=t.filter(rn).length;return`The rest: ${[n>0&&x(n,"exception"),t.length>n&&x(t.length-n,"change")].filter(Boolean).join(" and ")}`}function Dn(t,n,o,r){for(let e=_t;e>0;e-=4){let s=An(Ct(t,e),n,r);if(Buffer.byteLength(s)<=o)return s}return""}function An(t,n,o){let r=t.some(({source:i})=>i)?["left","right","left"]:["left","right"],e=(i,f)=>`<tr>${r.map((c,u)=>`<${i} align="${c}">${f[u]}</${i}>`).join("")}</tr>`,s=t.map(({title:i,
isOdd:f,isRest:c,tests:u,exceptions:a,source:p})=>{let m=L(i,B);return e("td",[c?`<i>${m}, below</i>`:(f?"<b>Check:</b> ":"")+m,u+(a&&`, <b>${a}</b>`),p?O($(j({...p,file:Rt(p.file)})),S(p,o)):""])});return`<table>${e("th",["Change",n==="test"?"Tests":"Snapshots","Likely source"])}
${s.join(`
`)}</table>`}var Nn=100;function U(t,n,o,r=n.length){let e=(c,u)=>`<tr>${u.map((a,p)=>`<${c} align="${p?"right":"left"}">${a}</${c}>`).join("")}</tr>`,s=[e("th",t)],l=Buffer.byteLength(s[0])+100;for(let c of n){let u=e("td",c);if(l+=Buffer.byteLength(u)+1,l>o)break;s.push(u)}let i=r+1-s.length,f=i>0?`
<p>${d(i)} more rows are in results.json.</p>`:"";return`<table>
${s.join(`
`)}
</table>${f}`}function pt(t,n){let o=t.slice(0,n/Nn).map(([r,e])=>[`${e.failed?"\u274C":"\u2705"} ${r?b(r):t.length>1?"(no suite)":"All tests"}`,...[e.passed,e.failed,e.todo,e.skipped].map(s=>s?d(s):""),e.ms?Z(e.ms):""]);return U(["Suite","Passed","Failed","Todo","Skipped","Time"],o,n,t.length)}function sn(t,n){return U(Tt,t.map(o=>[b(I(o)),...St(o)]),n)}function ln({report:{history:t},slowest:n},o){let e=(t?.tests??[]).filter(({outcomes:l})=>ct("k",l)>0||/f\.+f/.test(l)).slice(0,10).map(l=>[b(I(
l)),...["k","f"].map(i=>d(ct(i,l.outcomes)))]),s=n.map(l=>[b(I(l)),Z(l.durationMs??0)]);return[t&&e.length>0?h(`The flakiest tests in ${b(Pt(t))}`,U(["Test","Flaky","Failed"],e,o/2)):"",s.length>1?h("The slowest tests",U(["Test","Time"],s,o/2)):""]}function cn({coverage:t},n,o){if(!t)return"";let r=Nt(t);if(r.length===0)return`<p>${it(t)}</p>`;let e=r.map(s=>Fn(s,(n-300)/r.length,o));return h(it(t),e.join(`
`),t.isTooLow)}function Fn({heading:t,places:n},o,r){let e=[],s=130;for(let l of n){let i=`<li>${O($(l.label),S(l,r))}</li>`;if(s+=Buffer.byteLength(i)+1,s>o)break;e.push(i)}return n.length>e.length&&e.push(`<li>and ${d(n.length-e.length)} more, in report.html</li>`),`<p>${t}:</p>
<ul>
${e.join(`
`)}
</ul>`}var _n=1024*1024,Cn=16*1024,Pn=5;function to(t,n={}){return Hn(Dt(t),n)}function Hn(t,n={},o=!1){let r=Math.max(Cn,n.maxBytes??_n),{report:e,notable:s,suites:l}=t,i=e.conclusion==="success"&&e.counts.failed+e.problems.length===0,f=g=>g.map(R=>W(R,n.sourceUrl)),c=(g,R)=>g.length>0?[{title:R,render:dn=>D(f(g),dn,0,n)}]:[],u=e.baseline?.removed.map(g=>({...g,status:"skipped"}))??[],a=[...c(s.weakened,`\u26A0\uFE0F ${d(s.weakened.length)} newly skipped or todo`),...c(u,`\u26A0\uFE0F ${d(u.length)} r\
emoved`),...c(s.fixed,`${d(s.fixed.length)} fixed`),...c(s.todoPassed,`${x(s.todoPassed.length,"todo test")} now passing: remove the mark`),...c(s.todo,`${d(s.todo.length)} todo`),...c(s.flaky,`${d(s.flaky.length)} flaky`),...c(s.skipped,`${d(s.skipped.length)} skipped`)];if(s.benches.length>0&&a.push({title:x(s.benches.length,"bench","benches"),render:g=>sn(s.benches,g)}),e.notes?.length){let g=e.notes.map(R=>({brief:()=>b(R,1e3)}));a.push({title:g.length===1?`Note: ${b(e.notes[0]??"",70)}`:x(g.
length,"note"),render:R=>D(g,R,0,n)})}n.compact&&!i&&l.length>1&&a.push({title:x(l.length,"suite"),render:g=>pt(l,g)});let p=r*(i?.7:.2)/Math.max(1,a.length),m=a.map(g=>g.render(p)),E=n.compact&&i&&a.length>1?[h(a.map(g=>g.title).join(" \xB7 "),a.map((g,R)=>`<p><b>${g.title}</b></p>

${m[R]}`).join(`

`))]:a.map((g,R)=>h(g.title,m[R])),k=e.problems.map(g=>qt(g,n.sourceUrl)),w=[Gn(t,n),e.baseline?`<p>${b($t(t),500)}</p>`:"",D(k,r*(s.failed.length>0?.2:.45),Pn,n)],M=[cn(t,r*.08,n.sourceUrl),...E,n.compact||l.length===0?"":pt(l,r*.1),...n.compact?[]:ln(t,r*.04),zt(t,n.accept,o)],T=t.fresh.items.length>0,A=r-Buffer.byteLength([...w,...M].join(`

`))-12,z=Wn(t,(T?.35:s.stillFailing.length>0?.75:1)*A,n),Y=A-Buffer.byteLength(z),mt=s.stillFailing.length>0?Q(t.old,"test",(T?.25:1)*Y-100,!1,n):"",dt=mt&&h(`${d(s.stillFailing.length)} still failing`,mt,!T&&e.conclusion==="failure"),mn=Q(t.fresh,"test",Y-Buffer.byteLength(dt),!0,n);return`${[...w,mn,dt,z,...M].filter(Boolean).join(`

`)}
`}function Wn({report:t,changes:n},o,r){if(!t.changes||!n||t.changes.files.length===0)return"";let e=`<p>${L(vt(t.changes,n),B)}</p>`,s=o-Buffer.byteLength(e)-4;return[e,Q(n,"snapshot",s,t.counts.failed===0,r)].filter(Boolean).join(`

`)}function Gn(t,{commit:n,runUrl:o,reportUrl:r}){let{report:e}=t,s=e.counts.failed+e.problems.length>0,l=e.conclusion==="failure"?"\u274C":s?"\u26A0\uFE0F":e.reviewOnly?"\u{1F50D}":"\u2705",i=[n&&$(n.slice(0,7)),o&&O("run",o),r&&O("full report",r)].filter(Boolean).join(" \xB7 ");return`<h3>${l} ${b(e.name,150)}: ${bt(t)}${yt(e)}${i&&` <sup><sub>${i}</sub></sup>`}</h3>`}import{createHash as Xn}from"node:crypto";import{deflateSync as zn}from"node:zlib";var an="0".repeat(40),fn="0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz!#$%&()*+-;<=>?@^_`{|}~",un=52;function*io(t,n){for(let o of t){let{before:r,after:e}=Ht(o,n),[s,l]=["a","b"].map(p=>Yn(`${p}/${o.path}`)),i=o.removes?`deleted file mode 100644
`:r?"":`new file mode 100644
`,f=`diff --git ${s} ${l}
${i}index ${r?pn(r):an}..${o.removes?an:pn(e)}
`,c=e.includes(0)||r?.includes(0),u=c?"":ht(r?.toString("latin1")??"",e.toString("latin1")),a=c?qn(e):u&&`--- ${r?s:"/dev/null"}
+++ ${o.removes?"/dev/null":l}
${u}`;yield Buffer.from(f+a,"latin1")}}function pn(t){return Xn("sha1").update(`blob ${t.length}\0`).update(t).digest("hex")}function Yn(t){return/^[\w./+-]+$/.test(t)?t:`"${Buffer.from(t).toString("latin1").replace(/[^ -~]|["\\]/g,o=>`\\${o.charCodeAt(0).toString(8).padStart(3,"0")}`)}"`}function qn(t){let n=zn(t),o=["GIT binary patch",`literal ${t.length}`];for(let r=0;r<n.length;r+=un){let e=n.subarray(r,r+un),s=Buffer.concat([e],Math.ceil(e.length/4)*4),l=fn[9+e.length];for(let i=0;i<s.length;i+=
4){let f=s.readUInt32BE(i);for(let c=4;c>=0;c--)l+=fn[Math.floor(f/85**c)%85]}o.push(l)}return`${o.join(`
`)}

`}export{H as a,$ as b,b as c,O as d,v as e,h as f,ne as g,_n as h,to as i,Hn as j,io as k,pn as l};
