import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{A as Ft,B as ct,D as Ct,E as Pt,F as at,H as Ht,I as ft,J as Wt,L as Xt,N as Yt,O as pt,P as zt,a as D,b as rt,d as St,e as Tt,f as Lt,g as A,h as H,j as it,k as Rt,l as wt,m as Bt,n as jt,o as Mt,p as At,q as It,s as B,t as Nt,u as lt,v as _t,w as Dt,x as J,y as vt,z as G}from"./chunk-U37UTZ73.js";import{d as Gt}from"./chunk-XWCJOUYO.js";import{c as Z}from"./chunk-LE6Y7EQ7.js";import{c as qt}from"./chunk-UZTNDTN7.js";import{a as Kt}from"./chunk-VGFT3OMK.js";
import{b as ut,d as Vt}from"./chunk-MAMRBZ3D.js";import{b as P}from"./chunk-4YDPAQEM.js";import{c as Ot}from"./chunk-QGJMHDXX.js";import{t as q}from"./chunk-CWIU3GQN.js";import{f as d,g as E,h as F,k as M,m as C,p as xt,u as U}from"./chunk-6S7QJSQF.js";var Re={"&":"&amp;","<":"&lt;",">":"&gt;",'"':"&quot;"},we=[/[@$]|#\d|GH-\d|:\/\/|www\.|:[\w+-]+:|[0-9a-f]{7}/,/[!&]\d|[~%][\p{L}\p{N}_"?.-]*[\p{L}\p{N}_"]|\*iteration:|\[\w+:|\[\[|GL-\d/u,/\/[\w.-]+>|[{[][+-]/],Be=new RegExp(we.map(({source:t})=>t).join("|"),"iu"),je=/\b(?!UTF-|SHA-)[A-Z][A-Z0-9_]+-\d/,Ut=300;function W(t){return t.replace(/[&<>"]/g,e=>Re[e])}function h(t,e=Ut){return`<code>${W(P(C(t,e)))}</code>`}var j={plain:W,code:h};function b(t,e=Ut){return P(C(t,e)).replace(/\S+/g,o=>Be.test(
o)||je.test(o)?`<code>${W(o)}</code>`:W(o))}function O(t,e){return e?`<a href="${W(e)}">${t}</a>`:t}function I(t,e){let o=t.join(`
`),s="```";for(;o.includes(s);)s+="`";return`${s}${e}
${o}
${s}`}function g(t,e,o=!1){return`<details${o?" open":""}><summary>${t}</summary>

${e}

</details>`}function T({file:t,line:e,last:o=0},s){if(!t||!s)return;let n=t.toWellFormed().split("/").map(encodeURIComponent).join("/"),i=o>(e??0)?`-${s.includes("/-/blob/")?"":"L"}${o}`:"";return`${s}/${n}${e?`#L${e}${i}`:""}`}import{posix as mt}from"node:path";var Me=30,Ae=4,Ie=5e3;function Jt(t){let e=new Set(t.inline),o=Z(t),s=o.filter(({path:r,isKnown:l})=>!l&&!e.has(r)).map(({path:r})=>r),n=o.filter(({path:r})=>e.has(r)).map(({path:r})=>r),i=s.length===1?"is not a known snapshot":"are not known snapshots";return[s.length>0&&`<p>\u26A0\uFE0F <b>${d(s.length)} of them ${i}:</b> ${Zt(s)}.</p>`,n.length>0&&`<p>This edits source files, for their inline snapshots: ${Zt(n)}.</p>`].filter(r=>r!==!1)}function Zt(t){let o=[...q(t.toSorted(),r=>mt.join(mt.dirname(
r),`*${mt.extname(r)}`))].sort(([,r],[,l])=>r.length-l.length).flatMap(([r,l])=>t.length>Me&&l.length>=Ae&&!r.endsWith("*")?{html:`${h(r)} (${E(l.length,"file")})`,files:l.length}:l.map(c=>({html:h(c),files:1}))),s=U(o,Ie,({html:r})=>Buffer.byteLength(r)+2),n=t.length-s.reduce((r,{files:l})=>r+l,0),i=n>0?` and <b>${d(n)} more: read accept.patch first</b>`:"";return s.map(({html:r})=>r).join(", ")+i}var Ne=1500,dt="<!-- goldgate accept -->";function te(t,e,o){let{plan:s}=t,n=o?{...t,plan:{...s,inline:[]}}:t,{commands:i,snapshots:r,leftOut:l}=Gt(n,e),c=i.slice(r>0?1:0),a=l&&b(l,1400),f=o?_e(s):`<p><b>To accept</b> ${E(r,"snapshot")}:`;return[c.length>0&&`<p><b>To accept</b> what no patch can hold, from the repository's root:</p>

${Qt(c)}`,r>0?`${f}${a&&`<br><sub>${a}</sub>`}</p>

${Qt(i.slice(0,1))}`:a&&`<p>No patch. ${a}</p>`].filter(Boolean).join(`

`)}function _e(t){return[`- [ ] **Accept ${E(Z(t).length,"snapshot")}** in a commit on this branch ${dt}`,...Jt(t),"<p>Or comment <code>/goldgate accept GLOB</code> for some of them, or in a clone:"].join(`

`)}var An=t=>t.includes(dt);function Qt(t){let o=U(t.map(P),Ne,n=>Buffer.byteLength(n)+1).filter(n=>!n.includes("```")),s=t.length-o.length;return I([...o,...s>0?[`# ${d(s)} not shown: see report.html`]:[]],"sh")}function In(t,e){let[o="",s=""]=[t,e].map(l=>l.replaceAll(`\r
`,`
`).trim()),n=o.lastIndexOf(dt),i=o.lastIndexOf(`
`,n)+1,r=l=>`${o.slice(0,i)}- [${l}]${o.slice(i+5)}`;return n>=0&&o.startsWith("- [ ]",i)&&[r("x"),r("X")].includes(s)}var De=10,ee=2e3;function Q(t){return jt(t).map(e=>` \xB7 <b>${b(e)}</b>`).join("")}function ne(t,e){let o=M(t),s=xt(t.message),n=o&&!s.includes(o)?` (${O(h(o),T(t,e))})`:"",i=()=>`<b>Problem:</b> ${b(s,1e3)}${n}`,r=t.message.trimStart().slice(s.length+1);return r?{brief:i,full:({lines:l},c)=>g(i(),I(G(r,l),"text"),c)}:{brief:i}}function X(t,e,{title:o,maxLines:s=1/0}={}){let n=b(H(t)),i=c=>{let a=t.suite?` <i>${b(t.suite)}</i>`:"";return`${O(h(t.name),c)}${a}${Q(t)}${o||n?` \u2014 ${o??n}`:""}`},
r=()=>i(T(t,e));return!t.diffs?.length&&!t.reproduce&&Rt(t).length===0?{brief:r}:{brief:()=>i(void 0),full:({lines:c},a)=>{let f=Y(t,t.diffs??[],Math.min(c,s),e);return g(r(),o&&n?`<p>${n}</p>

${f}`:f,a)}}}function gt(t,e,o,s){let n=Math.max(De,o),i=e.slice(0,n).flatMap(r=>{let l=s&&e.length===1&&r.line!==void 0,c=Bt(l?{...r,path:void 0}:r,t),a=s?vt(r.patch):r.patch;return[...c?[`<p>${h(c)}</p>`]:[],I(J(a,o),"diff")]});return e.length>n?[...i,`<p>${d(e.length-n)} more diffs are in report.html.</p>`]:i}function Y(t,e,o,s,{facts:n=[],isExcerpt:i=!1}={}){let r=[...gt(t,e,o,i),...n.map(p=>`<p>${p}</p>`)];t.origin&&r.push(`<p>Raised at ${O(h(M(t.origin)),T(t.origin,s))}</p>`);let l=p=>I(G(
p,o),"text"),{shown:c,aside:a}=wt(t,e.length>0);r.push(...c.map(l)),a&&r.push(g(a.title,a.texts.map(l).join(`

`)));let f=[t.command&&`Ran: ${h(t.command,ee)}`,t.reproduce&&`Rerun: ${h(t.reproduce,ee)}`].filter(Boolean);return f.length>0&&r.push(`<p><sub>${f.join(" \xB7 ")}</sub></p>`),r.join(`

`)}var ht=[{lines:400,names:1e3},{lines:400,names:40},{lines:400,names:5},{lines:100,names:5},{lines:40,names:3},{lines:16,names:3},{lines:6,names:2}],oe=20,ve=600,Fe=3,Ce=14,v=t=>Buffer.byteLength(t)+Ce;function N(t,e,o,{compact:s,runUrl:n,reportUrl:i,lacksSummary:r}){let{text:l,briefOnly:c,omitted:a,linesLeftOut:f}=Pe(t,e-ve,o),p=[c>0&&`the details of ${d(c)} listed above`,a>0&&`${d(a)} more`].filter(Boolean);if(p.length===0)return l;let u=i?`The ${O("full report",i)} has all`:s&&!r?`The ${O("job\
 summary",n)} has more, and report.html has all`:"report.html has all";return`${l}

<p><i>Left out for space: ${p.join(", and ")}${f>0?`, with ${E(f,"changed line")}`:""}. ${u}.</i></p>`.trimStart()}function Pe(t,e,o){let s=(p,u)=>t[p]?.full?.(u,p<o),n=[],i=0;for(let p of t){let u=`<li>${p.brief()}</li>`;if(i+v(u)>e)break;i+=v(u),n.push(u)}let r=p=>{let u=[],m=i,$=n.length;for(let k=0;k<$;k++){let x=s(k,p);m+=x?v(x)-v(n[k]):0;let L=k<Fe&&n.length<t.length&&v(x??"")<e/8;for(;L&&m>e&&$>k+1;)m-=v(n[--$]);if(m>e)break;u.push(x)}return{blocks:u,names:$}},l=r(ht[0]);for(let p of ht.slice(
1)){if(l.blocks.length===t.length)break;if(p!==ht.at(-1)&&l.blocks.length>oe&&l.blocks.slice(0,oe).every((m,$)=>m===s($,p)))continue;let u=r(p);(u.blocks.length>l.blocks.length||u.names>l.names)&&(l=u)}let c=n.slice(0,l.names).map((p,u)=>{let m=l.blocks[u];if(m)return`${m}

`;let $=u===0||l.blocks[u-1],k=u===l.names-1||l.blocks[u+1];return`${$?`<ul>
`:""}${p}
${k?`</ul>

`:""}`}),a=t.slice(l.blocks.length).reduce((p,{lines:u=0})=>p+u,0),f=t.slice(l.blocks.length,l.names).filter(p=>p.full).length;return{text:c.join("").trimEnd(),briefOnly:f,omitted:t.length-l.names,linesLeftOut:a}}var se=4e3,He=["pre","script","style","textarea","table","details"],Ge=/^(?:[\s>]|[-*+] |\d+[.)] )*/;function re(t){if(!t)return"";let e=C(t.replace(/\r\n?/g,`
`),se),o,s="",n=[];for(let c of e.split(`
`)){let[a=""]=Ge.exec(c)??[],f=Kt(c.slice(a.length),o);!o&&f&&(s=a.replace(/[^>\s]/g," ")),!o&&!f&&n.push(c.replace(/`[^`]*`/g,"")),o=f}let i=n.join(`
`).toLowerCase(),r=c=>i.match(c)?.length??0,l=[o&&s+o,i.lastIndexOf("<!--")>i.lastIndexOf("-->")&&"-->",...He.map(c=>`</${c}>`.repeat(Math.max(0,r(RegExp(`<${c}\\b`,"g"))-r(RegExp(`</${c}>`,"g"))))),t.length>se&&`
<p><i>The rest of this note was left out for space.</i></p>`];return[e,...l].filter(Boolean).join(`
`)}var We=100;function tt(t,e,o,s=e.length){let n=(a,f)=>`<tr>${f.map((p,u)=>`<${a} align="${u?"right":"left"}">${p}</${a}>`).join("")}</tr>`,i=[n("th",t)],r=Buffer.byteLength(i[0])+100;for(let a of e){let f=n("td",a);if(r+=Buffer.byteLength(f)+1,r>o)break;i.push(f)}let l=s+1-i.length,c=l>0?`
<p>${d(l)} more rows are in results.json.</p>`:"";return`<table>
${i.join(`
`)}
</table>${c}`}function bt(t,e){return t?b(t):e>1?"(no suite)":"All tests"}function $t(t,e){let o=t.slice(0,e/We).map(([s,n])=>[`${n.failed?"\u274C":"\u2705"} ${bt(s,t.length)}`,...[n.passed,n.failed,n.todo,n.skipped].map(i=>i?d(i):""),n.ms?F(n.ms):""]);return tt(["Suite","Passed","Failed","Todo","Skipped","Time"],o,e,t.length)}function ie(t,e){return tt(Mt,t.map(o=>[b(A(o)),...At(o)]),e)}function le({report:{history:t},slowest:e},o){let n=(t?.tests??[]).filter(({outcomes:r})=>ut("k",r)>0||/f\.+f/.
test(r)).slice(0,10).map(r=>[b(A(r)),...["k","f"].map(l=>d(ut(l,r.outcomes)))]),i=e.map(r=>[b(A(r)),F(r.durationMs??0)]);return[t&&n.length>0?g(`The flakiest tests in ${b(Vt(t))}`,tt(["Test","Flaky","Failed"],n,o/2)):"",i.length>1?g("The slowest tests",tt(["Test","Time"],i,o/2)):""]}function ce({coverage:t},e,o){if(!t)return"";let s=Wt(t);if(s.length===0)return`<p>${ft(t)}</p>`;let n=s.map(i=>Xe(i,(e-300)/s.length,o));return g(ft(t),n.join(`
`),t.isTooLow)}function Xe({heading:t,places:e},o,s){let n=[],i=130;for(let r of e){let l=`<li>${O(h(r.label),T(r,s))}</li>`;if(i+=Buffer.byteLength(l)+1,i>o)break;n.push(l)}return e.length>n.length&&n.push(`<li>and ${d(e.length-n.length)} more, in report.html</li>`),`<p>${t}:</p>
<ul>
${n.join(`
`)}
</ul>`}var ae=200;function fe(t,e){let o=t.filter(({status:c})=>c==="passed");if(o.length===0||e<ae)return"";let s=q(o,({suite:c})=>c??""),n=[],i=e-ae,r=o.length;for(let[c,a]of s){let f=bt(c,s.size),p=m=>g(`\u2705 ${f}: ${d(a.length)} passed`,`<ul>
${m.join("")}</ul>`);i-=Buffer.byteLength(p([]))+2;let u=[];for(let{name:m,durationMs:$}of a){let k=`<li>${b(m)}${$?` <sub>${F($)}</sub>`:""}</li>
`;if(i-=Buffer.byteLength(k),i<0)break;u.push(k)}if(u.length>0&&n.push(p(u)),r-=u.length,i<0)break}let l=r>0&&`<p><i>Left out for space: ${d(r)} more. results.json has all.</i></p>`;return["<p><b>Passing tests</b></p>",...n,l].filter(Boolean).join(`

`)}var z=28,Ye=80,ze=24,Ke=20,yt=40,pe=2,Ve=120;function ue({items:t,exceptions:e}){let o=0,s=(c,{lines:a,atLeast:f})=>{let p=[];for(let u of c){let m=qe(u);if(!(p.length===0&&f>0)&&o+m>(p.length<f?Math.max(a,Ye):a))break;o+=m,p.push(u)}return p},n=c=>t.filter(a=>a.kind===c&&!pt(a)),i=[...s(e,{lines:ze,atLeast:3}),...s(t.filter(pt),{lines:o+Ke,atLeast:3})],r=new Set([...s(n("cause"),{lines:yt,atLeast:3}),...s(n("pattern"),{lines:yt,atLeast:2}),...n("batch")]),l=s(n("single"),{lines:yt,atLeast:o===0?
1:0});return new Set([...i,...t.filter(c=>r.has(c)),...l])}var me=t=>D(t).flatMap(({patch:e})=>J(e,z));function qe(t){if(t.kind==="missed")return pe+1;let e=t.kind==="cause"&&t.what!=="timeout"?t.tests[0]?.output??"":"",o=e?e.split(`
`,z).length:0;return me(t).reduce((s,{length:n})=>s+Math.ceil(n/Ve),pe+o)}function et(t){return t.kind!=="single"&&t.kind!=="exception"?!1:me(t).filter(o=>/^[-+](?!↪)/.test(o)).length<(t.kind==="single"?t.lines:t.edit.place.changed.length)}var ge=60,de=8;function he(t,e){if(t.kind==="single")return Ue(t,e);if(t.kind==="batch")return Je(t,e);if(t.kind==="pattern"||t.tests.length>1)return Ze(t,e);let o=t.tests[0],n=t.headline!==H(o)&&!o.message?.includes(t.headline)&&t.headline?B(Ct(t),j):void 0;return X(o,e.sourceUrl,{title:n,maxLines:e.isBrief?ge:void 0})}function Ue(t,{isBrief:e,sourceUrl:o}){let[s]=t.tests;if(t.places.length===0&&!t.isPart&&!e)return{...X(s,o),lines:t.lines};let n=()=>`${t.isOdd?"<b>Check:</b> ":""}${B(ct(t),j)}${Q(
s)}`;return{brief:n,full:({lines:r},l)=>{let c=e?D(t):rt(t),a=be(t,c,r,{isBrief:e,sourceUrl:o});return g(n()+nt(c[0],s,o),a,l)},lines:t.lines}}function be(t,e,o,{isBrief:s,sourceUrl:n}){let i=t.tests[0],r=[b(it(i))].filter(Boolean);return s?(et(t)&&r.push("<i>This is a part of it. All of it is under \u201CThe rest\u201D.</i>"),Y(i,e,Math.min(o,z),n,{facts:r,isExcerpt:!0})):Y(i,e,o,n,{facts:r})}function nt(t,e,o){let{file:s,line:n}=t?.path&&t.line?{file:t.path,line:t.line}:e;if(!s||!n)return"";let i=s===
e.name||s===e.suite?`line ${n}`:h(`${s.split("/").at(-1)}:${n}`);return` <sub>${O(i,T({file:s,line:n},o))}</sub>`}function Ze(t,{noun:e,sourceUrl:o}){let{tests:s}=t,n=s[0],i,r=a=>(i??=`<b>${E(s.length,e)}: </b>${B(ct(t),j)}${Q(It(s))}`,`${i}, ${s.length>1?"as ":""}in ${O(h(lt(n)),a)}`),l=a=>{let f=t.kind==="cause"&&!t.origin&&a.line;return h(A(a))+(f?` ${b(M(a))}`:"")};return{brief:()=>r(void 0),full:({lines:a,names:f},p)=>{let u=Xt(t).map(V=>B(V,j)),m=t.kind==="cause",$=D(t),k=Y(n,$,m?ge:a,o,{facts:u,
isExcerpt:!m}),x=m?H(n):it(n),L=m&&t.headline.includes(x),w=x&&!L&&`<p>${b(x)}</p>`,S=t.kind==="pattern"&&t.places.length>s.length?`, in ${E(t.places.length,"place")}`:"",_=s.length>1&&g(`All ${E(s.length,e)}${S}`,$e(s,f,l)),K=r(T(n,o))+(m?"":nt($[0],n,o));return g(K,[w,k,_].filter(Boolean).join(`

`),p)},lines:t.kind==="pattern"?t.lines:0}}function $e(t,e,o){let s=t.length>e?`<br>and ${d(t.length-e)} more, in report.html`:"";return`<p>${t.slice(0,e).map(o).join("<br>")}${s}</p>`}function Je(t,{noun:e,sourceUrl:o}){let{tests:s,what:n,sheets:i}=t,r=()=>`<b>${E(s.length,e)}: </b>${Ft[n]}`,l=f=>n==="renamed"&&f.message?` ${b(f.message)}`:"",c=f=>O(h(lt(f)),T(f,o))+l(f);return{brief:r,full:({lines:f,names:p},u)=>{let m=s.slice(0,de).map(c).join("<br>"),$=s.slice(de),k=n==="added"||n==="removed",
x=k?i.filter(({diff:S})=>S.patch).slice(0,p):[],L=x.flatMap(({test:S,diff:_})=>[`<p>${h(A(S))}</p>`,...gt(S,[_],Math.max(6,Math.floor(f/Math.sqrt(x.length))),!1)]);k&&i.length>p&&L.push(`<p>${d(i.length-p)} more are in report.html.</p>`);let w=[`<p>${m}</p>`,$.length>0&&g(`${d($.length)} more`,$e($,p,S=>h(A(S))+l(S))),x.length>0&&g(n==="added"?"What they hold":"What they held",L.join(`

`))];return g(r(),w.filter(Boolean).join(`

`),u)}}}function ye(t,{isBrief:e,sourceUrl:o}){let s=()=>`<b>Exception:</b> ${B(_t(t),j)}`;if(t.kind==="exception")return{brief:s,full:({lines:c},a)=>{let f=e?D(t):rt(t),p=be(t,f,c,{isBrief:e,sourceUrl:o});return g(s()+nt(f[0],t.edit.place.test,o),p,a)},lines:t.places.reduce((c,{changed:a})=>c+a.length,0)};let{places:n,total:i}=t;return{brief:s,full:({names:l},c)=>{let a=n.slice(0,l).map(m=>O(h(M(m)),T(m,o))),f=i>a.length?`<br>and ${d(i-a.length)} more`:"",p=I(G(Dt(t).join(`
`),z),"text"),u=i>1?`

${g(`All ${E(i,"place")}`,`<p>${a.join("<br>")}${f}</p>`)}`:"";return g(s()+nt({path:n[0]?.file,line:n[0]?.line},{name:n[0]?.file??""},o),p+u,c)}}}var Qe=5,tn=200;function ot(t,e,o,s,n){let{items:i,exceptions:r,isFew:l}=t,c=(x,L)=>{let w={noun:e,isBrief:L,sourceUrl:n.sourceUrl};return Array.from(x,S=>ke(S)?ye(S,w):he(S,w))};if(l)return N(c(i,!1),o,s?Qe:0,n);let a=nn(t,e,o/4,n.sourceUrl),f=at(t)&&`<p><i>${at(t)}</i></p>`,p=ue(t),u=[...r,...i].filter(x=>!p.has(x)||et(x)),m=o-Buffer.byteLength(a+f)-tn,$=N(c(p,!0),u.length>0?.6*m:m,s?p.size:0,n),k=N(c(u,!1),m-Buffer.byteLength($),0,n);return[a,f,$,k&&g(en(u),k)].filter(Boolean).join(`

`)}var ke=t=>t.kind==="exception"||t.kind==="missed";function en(t){let e=t.filter(ke).length;return`The rest: ${[e>0&&E(e,"exception"),t.length>e&&E(t.length-e,"change")].filter(Boolean).join(" and ")}`}function nn(t,e,o,s){for(let n=Yt;n>0;n-=4){let i=on(zt(t,n),e,s);if(Buffer.byteLength(i)<=o)return i}return""}function on(t,e,o){let s=t.some(({source:l})=>l)?["left","right","left"]:["left","right"],n=(l,c)=>`<tr>${s.map((a,f)=>`<${l} align="${a}">${c[f]}</${l}>`).join("")}</tr>`,i=t.map(({title:l,
isOdd:c,isRest:a,tests:f,exceptions:p,source:u})=>{let m=B(l,j);return n("td",[a?`<i>${m}, below</i>`:(c?"<b>Check:</b> ":"")+m,f+(p&&`, <b>${p}</b>`),u?O(h(M({...u,file:Nt(u.file)})),T(u,o)):""])});return`<table>${n("th",["Change",e==="test"?"Tests":"Snapshots","Likely source"])}
${i.join(`
`)}</table>`}var sn=1024*1024,rn=16*1024,ln=5;function Wo(t,e={}){return cn(Ht(t),e)}function cn(t,e={}){let o=Math.max(rn,e.maxBytes??sn),{report:s,notable:n,suites:i}=t,r=s.conclusion==="success"&&s.counts.failed+s.problems.length===0,l=y=>y.map(R=>X(R,e.sourceUrl)),c=(y,R)=>y.length>0?[{title:R,render:Le=>N(l(y),Le,0,e)}]:[],a=s.baseline?.removed.map(y=>({...y,status:"skipped"}))??[],f=[...c(n.weakened,`\u26A0\uFE0F ${d(n.weakened.length)} newly skipped or todo`),...c(a,`\u26A0\uFE0F ${d(a.length)} remove\
d`),...c(n.fixed,`${d(n.fixed.length)} fixed`),...c(n.todoPassed,`${E(n.todoPassed.length,"todo test")} now passing: remove the mark`),...c(n.todo,`${d(n.todo.length)} todo`),...c(n.flaky,`${d(n.flaky.length)} flaky`),...c(n.skipped,`${d(n.skipped.length)} skipped`)];if(n.benches.length>0&&f.push({title:E(n.benches.length,"bench","benches"),render:y=>ie(n.benches,y)}),s.notes?.length){let y=s.notes.map(R=>({brief:()=>b(R,1e3)}));f.push({title:y.length===1?`Note: ${b(s.notes[0]??"",70)}`:E(y.length,
"note"),render:R=>N(y,R,0,e)})}e.compact&&!r&&i.length>1&&f.push({title:E(i.length,"suite"),render:y=>$t(i,y)});let p=o*(r?.7:.2)/Math.max(1,f.length),u=f.map(y=>y.render(p)),$=e.compact&&r&&f.length>1?[g(f.map(y=>y.title).join(" \xB7 "),f.map((y,R)=>`<p><b>${y.title}</b></p>

${u[R]}`).join(`

`))]:f.map((y,R)=>g(y.title,u[R])),k=s.problems.map(y=>ne(y,e.sourceUrl)),x=[fn(t,e),re(e.note),s.baseline?`<p>${b(Tt(t),500)}</p>`:"",N(k,o*(n.failed.length>0?.2:.45),ln,e)],L=[ce(t,o*.08,e.sourceUrl),...$,e.compact||i.length===0?"":$t(i,o*.1),...e.compact?[]:le(t,o*.04),te(t,e.accept,e.hasBox===!0)],w=t.fresh.items.length>0,S=o-Buffer.byteLength([...x,...L].join(`

`))-12,_=an(t,(w?.35:n.stillFailing.length>0?.75:1)*S,e),K=S-Buffer.byteLength(_),V=n.stillFailing.length>0?ot(t.old,"test",(w?.25:1)*K-100,!1,e):"",kt=V&&g(`${d(n.stillFailing.length)} still failing`,V,!w&&s.conclusion==="failure"),Te=ot(t.fresh,"test",K-Buffer.byteLength(kt),!0,e),st=[...x,Te,kt,_,...L].filter(Boolean).join(`

`),Et=e.listsPasses&&fe(s.tests,o-Buffer.byteLength(st)-3);return Et?`${st}

${Et}
`:`${st}
`}function an({report:t,changes:e},o,s){if(!t.changes||!e||t.changes.files.length===0)return"";let n=`<p>${B(Pt(t.changes,e,s.requestName),j)}</p>`,i=o-Buffer.byteLength(n)-4;return[n,ot(e,"snapshot",i,t.counts.failed===0,s)].filter(Boolean).join(`

`)}function fn(t,{commit:e,runUrl:o,reportUrl:s}){let{report:n}=t,i=n.counts.failed+n.problems.length>0,r=n.conclusion==="failure"?"\u274C":i?"\u26A0\uFE0F":n.reviewOnly?"\u{1F50D}":"\u2705",l=[e&&h(e.slice(0,7)),o&&O("run",o),s&&O("full report",s)].filter(Boolean).join(" \xB7 ");return`<h3>${r} ${b(n.name,150)}: ${St(t)}${Lt(n)}${l&&` <sup><sub>${l}</sub></sup>`}</h3>`}import{createHash as pn}from"node:crypto";import{deflateSync as un}from"node:zlib";var Ee="0".repeat(40),xe="0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz!#$%&()*+-;<=>?@^_`{|}~",Oe=52;function*qo(t,e){for(let o of t){let{before:s,after:n}=qt(o,e),[i,r]=["a","b"].map(u=>mn(`${u}/${o.path}`)),l=o.removes?`deleted file mode 100644
`:s?"":`new file mode 100644
`,c=`diff --git ${i} ${r}
${l}index ${s?Se(s):Ee}..${o.removes?Ee:Se(n)}
`,a=n.includes(0)||s?.includes(0),f=a?"":Ot(s?.toString("latin1")??"",n.toString("latin1")),p=a?dn(n):f&&`--- ${s?i:"/dev/null"}
+++ ${o.removes?"/dev/null":r}
${f}`;yield Buffer.from(c+p,"latin1")}}function Se(t){return pn("sha1").update(`blob ${t.length}\0`).update(t).digest("hex")}function mn(t){return/^[\w./+-]+$/.test(t)?t:`"${Buffer.from(t).toString("latin1").replace(/[^ -~]|["\\]/g,o=>`\\${o.charCodeAt(0).toString(8).padStart(3,"0")}`)}"`}function dn(t){let e=un(t),o=["GIT binary patch",`literal ${t.length}`];for(let s=0;s<e.length;s+=Oe){let n=e.subarray(s,s+Oe),i=Buffer.concat([n],Math.ceil(n.length/4)*4),r=xe[9+n.length];for(let l=0;l<i.length;l+=
4){let c=i.readUInt32BE(l);for(let a=4;a>=0;a--)r+=xe[Math.floor(c/85**a)%85]}o.push(r)}return`${o.join(`
`)}

`}export{W as a,h as b,b as c,O as d,I as e,g as f,An as g,In as h,sn as i,Wo as j,cn as k,qo as l,Se as m};
