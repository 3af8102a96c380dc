import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{A as Dt,B as lt,D as vt,E as Ft,F as ct,H as Ct,I as at,J as Ht,L as Gt,N as Wt,O as ft,P as Xt,a as D,b as st,d as xt,e as Ot,f as St,g as A,h as H,j as rt,k as Tt,l as Lt,m as Rt,n as wt,o as Bt,p as jt,q as Mt,s as B,t as At,u as it,v as It,w as Nt,x as Z,y as _t,z as G}from"./chunk-YG4AAMMO.js";import{d as Pt}from"./chunk-QB4M4FI7.js";import{c as U}from"./chunk-33NAMPIO.js";import{c as Kt}from"./chunk-UZTNDTN7.js";import{a as zt}from"./chunk-VGFT3OMK.js";
import{b as pt,d as Yt}from"./chunk-OCDZYUJ7.js";import{b as P}from"./chunk-4YDPAQEM.js";import{c as Et}from"./chunk-PRCQDHNN.js";import{t as q}from"./chunk-GXZUWH4B.js";import{a as d,b as E,c as F,f as M,h as C,k as kt}from"./chunk-L5R3RR27.js";var Te={"&":"&amp;","<":"&lt;",">":"&gt;",'"':"&quot;"},Le=[/[@$]|#\d|GH-\d|:\/\/|www\.|:[\w+-]+:|[0-9a-f]{7}/,/[!&]\d|[~%][\p{L}\p{N}_"?.-]*[\p{L}\p{N}_"]|\*iteration:|\[\w+:|\[\[|GL-\d/u,/\/[\w.-]+>|[{[][+-]/],Re=new RegExp(Le.map(({source:t})=>t).join("|"),"iu"),we=/\b(?!UTF-|SHA-)[A-Z][A-Z0-9_]+-\d/,Vt=300;function W(t){return t.replace(/[&<>"]/g,e=>Te[e])}function b(t,e=Vt){return`<code>${W(P(C(t,e)))}</code>`}var j={plain:W,code:b};function g(t,e=Vt){return P(C(t,e)).replace(/\S+/g,o=>Re.test(
o)||we.test(o)?`<code>${W(o)}</code>`:W(o))}function O(t,e){return e?`<a href="${W(e)}">${t}</a>`:t}function I(t,e){let o=t.join(`
`),s="```";for(;o.includes(s);)s+="`";return`${s}${e}
${o}
${s}`}function h(t,e,o=!1){return`<details${o?" open":""}><summary>${t}</summary>

${e}

</details>`}function T({file:t,line:e,last:o=0},s){if(!t||!s)return;let n=t.toWellFormed().split("/").map(encodeURIComponent).join("/"),r=o>(e??0)?`-${s.includes("/-/blob/")?"":"L"}${o}`:"";return`${s}/${n}${e?`#L${e}${r}`:""}`}import{posix as ut}from"node:path";var Be=30,je=4,Me=5e3;function Ut(t){let e=new Set(t.inline),o=U(t),s=o.filter(({path:i,isKnown:l})=>!l&&!e.has(i)).map(({path:i})=>i),n=o.filter(({path:i})=>e.has(i)).map(({path:i})=>i),r=s.length===1?"is not a known snapshot":"are not known snapshots";return[s.length>0&&`<p>\u26A0\uFE0F <b>${d(s.length)} of them ${r}:</b> ${qt(s)}.</p>`,n.length>0&&`<p>This edits source files, for their inline snapshots: ${qt(n)}.</p>`].filter(i=>i!==!1)}function qt(t){let o=[...q(t.toSorted(),l=>ut.join(ut.dirname(
l),`*${ut.extname(l)}`))].sort(([,l],[,c])=>l.length-c.length).flatMap(([l,c])=>t.length>Be&&c.length>=je&&!l.endsWith("*")?{html:`${b(l)} (${E(c.length,"file")})`,files:c.length}:c.map(a=>({html:b(a),files:1}))),s=0,n=o.filter(({html:l})=>(s+=Buffer.byteLength(l)+2,s<=Me)),r=t.length-n.reduce((l,{files:c})=>l+c,0),i=r>0?` and <b>${d(r)} more: read accept.patch first</b>`:"";return n.map(({html:l})=>l).join(", ")+i}var Ae=1500,mt="<!-- goldgate accept -->";function Jt(t,e,o){let{plan:s}=t,n=o?{...t,plan:{...s,inline:[]}}:t,{commands:r,snapshots:i,leftOut:l}=Pt(n,e),c=r.slice(i>0?1:0),a=l&&g(l,1400),f=o?Ie(s):`<p><b>To accept</b> ${E(i,"snapshot")}:`;return[c.length>0&&`<p><b>To accept</b> what no patch can hold, from the repository's root:</p>

${Zt(c)}`,i>0?`${f}${a&&`<br><sub>${a}</sub>`}</p>

${Zt(r.slice(0,1))}`:a&&`<p>No patch. ${a}</p>`].filter(Boolean).join(`

`)}function Ie(t){return[`- [ ] **Accept ${E(U(t).length,"snapshot")}** in a commit on this branch ${mt}`,...Ut(t),"<p>Or comment <code>/goldgate accept GLOB</code> for some of them, or in a clone:"].join(`

`)}var wn=t=>t.includes(mt);function Zt(t){let e=0,o=t.map(P).filter(n=>(e+=Buffer.byteLength(n)+1,e<=Ae&&!n.includes("```"))),s=t.length-o.length;return I([...o,...s>0?[`# ${d(s)} not shown: see report.html`]:[]],"sh")}function Bn(t,e){let[o="",s=""]=[t,e].map(l=>l.replaceAll(`\r
`,`
`).trim()),n=o.lastIndexOf(mt),r=o.lastIndexOf(`
`,n)+1,i=l=>`${o.slice(0,r)}- [${l}]${o.slice(r+5)}`;return n>=0&&o.startsWith("- [ ]",r)&&[i("x"),i("X")].includes(s)}var Ne=10,Qt=2e3;function J(t){return wt(t).map(e=>` \xB7 <b>${g(e)}</b>`).join("")}function te(t,e){let o=M(t),s=kt(t.message),n=o&&!s.includes(o)?` (${O(b(o),T(t,e))})`:"",r=()=>`<b>Problem:</b> ${g(s,1e3)}${n}`,i=t.message.trimStart().slice(s.length+1);return i?{brief:r,full:({lines:l},c)=>h(r(),I(G(i,l),"text"),c)}:{brief:r}}function X(t,e,{title:o,maxLines:s=1/0}={}){let n=g(H(t)),r=c=>{let a=t.suite?` <i>${g(t.suite)}</i>`:"";return`${O(b(t.name),c)}${a}${J(t)}${o||n?` \u2014 ${o??n}`:""}`},
i=()=>r(T(t,e));return!t.diffs?.length&&!t.reproduce&&Tt(t).length===0?{brief:i}:{brief:()=>r(void 0),full:({lines:c},a)=>{let f=z(t,t.diffs??[],Math.min(c,s),e);return h(i(),o&&n?`<p>${n}</p>

${f}`:f,a)}}}function dt(t,e,o,s){let n=Math.max(Ne,o),r=e.slice(0,n).flatMap(i=>{let l=s&&e.length===1&&i.line!==void 0,c=Rt(l?{...i,path:void 0}:i,t),a=s?_t(i.patch):i.patch;return[...c?[`<p>${b(c)}</p>`]:[],I(Z(a,o),"diff")]});return e.length>n?[...r,`<p>${d(e.length-n)} more diffs are in report.html.</p>`]:r}function z(t,e,o,s,{facts:n=[],isExcerpt:r=!1}={}){let i=[...dt(t,e,o,r),...n.map(p=>`<p>${p}</p>`)];t.origin&&i.push(`<p>Raised at ${O(b(M(t.origin)),T(t.origin,s))}</p>`);let l=p=>I(G(
p,o),"text"),{shown:c,aside:a}=Lt(t,e.length>0);i.push(...c.map(l)),a&&i.push(h(a.title,a.texts.map(l).join(`

`)));let f=[t.command&&`Ran: ${b(t.command,Qt)}`,t.reproduce&&`Rerun: ${b(t.reproduce,Qt)}`].filter(Boolean);return f.length>0&&i.push(`<p><sub>${f.join(" \xB7 ")}</sub></p>`),i.join(`

`)}var gt=[{lines:400,names:1e3},{lines:400,names:40},{lines:400,names:5},{lines:100,names:5},{lines:40,names:3},{lines:16,names:3},{lines:6,names:2}],ee=20,_e=600,De=3,ve=14,v=t=>Buffer.byteLength(t)+ve;function N(t,e,o,{compact:s,runUrl:n,reportUrl:r,lacksSummary:i}){let{text:l,briefOnly:c,omitted:a,linesLeftOut:f}=Fe(t,e-_e,o),p=[c>0&&`the details of ${d(c)} listed above`,a>0&&`${d(a)} more`].filter(Boolean);if(p.length===0)return l;let u=r?`The ${O("full report",r)} has all`:s&&!i?`The ${O("job\
 summary",n)} has more, and report.html has all`:"report.html has all";return`${l}

<p><i>Left out for space: ${p.join(", and ")}${f>0?`, with ${E(f,"changed line")}`:""}. ${u}.</i></p>`.trimStart()}function Fe(t,e,o){let s=(p,u)=>t[p]?.full?.(u,p<o),n=[],r=0;for(let p of t){let u=`<li>${p.brief()}</li>`;if(r+v(u)>e)break;r+=v(u),n.push(u)}let i=p=>{let u=[],m=r,$=n.length;for(let k=0;k<$;k++){let x=s(k,p);m+=x?v(x)-v(n[k]):0;let L=k<De&&n.length<t.length&&v(x??"")<e/8;for(;L&&m>e&&$>k+1;)m-=v(n[--$]);if(m>e)break;u.push(x)}return{blocks:u,names:$}},l=i(gt[0]);for(let p of gt.slice(
1)){if(l.blocks.length===t.length)break;if(p!==gt.at(-1)&&l.blocks.length>ee&&l.blocks.slice(0,ee).every((m,$)=>m===s($,p)))continue;let u=i(p);(u.blocks.length>l.blocks.length||u.names>l.names)&&(l=u)}let c=n.slice(0,l.names).map((p,u)=>{let m=l.blocks[u];if(m)return`${m}

`;let $=u===0||l.blocks[u-1],k=u===l.names-1||l.blocks[u+1];return`${$?`<ul>
`:""}${p}
${k?`</ul>

`:""}`}),a=t.slice(l.blocks.length).reduce((p,{lines:u=0})=>p+u,0),f=t.slice(l.blocks.length,l.names).filter(p=>p.full).length;return{text:c.join("").trimEnd(),briefOnly:f,omitted:t.length-l.names,linesLeftOut:a}}var ne=4e3,Ce=["pre","script","style","textarea","table","details"],Pe=/^(?:[\s>]|[-*+] |\d+[.)] )*/;function oe(t){if(!t)return"";let e=C(t.replace(/\r\n?/g,`
`),ne),o,s="",n=[];for(let c of e.split(`
`)){let[a=""]=Pe.exec(c)??[],f=zt(c.slice(a.length),o);!o&&f&&(s=a.replace(/[^>\s]/g," ")),!o&&!f&&n.push(c.replace(/`[^`]*`/g,"")),o=f}let r=n.join(`
`).toLowerCase(),i=c=>r.match(c)?.length??0,l=[o&&s+o,r.lastIndexOf("<!--")>r.lastIndexOf("-->")&&"-->",...Ce.map(c=>`</${c}>`.repeat(Math.max(0,i(RegExp(`<${c}\\b`,"g"))-i(RegExp(`</${c}>`,"g"))))),t.length>ne&&`
<p><i>The rest of this note was left out for space.</i></p>`];return[e,...l].filter(Boolean).join(`
`)}var se=200;function re(t,e){let o=t.filter(({status:c})=>c==="passed");if(o.length===0||e<se)return"";let s=q(o,({suite:c})=>c??""),n=[],r=e-se,i=o.length;for(let[c,a]of s){let f=c?g(c):s.size>1?"(no suite)":"All tests",p=m=>h(`\u2705 ${f}: ${d(a.length)} passed`,`<ul>
${m.join("")}</ul>`);r-=Buffer.byteLength(p([]))+2;let u=[];for(let{name:m,durationMs:$}of a){let k=`<li>${g(m)}${$?` <sub>${F($)}</sub>`:""}</li>
`;if(r-=Buffer.byteLength(k),r<0)break;u.push(k)}if(u.length>0&&n.push(p(u)),i-=u.length,r<0)break}let l=i>0&&`<p><i>Left out for space: ${d(i)} more. results.json has all.</i></p>`;return["<p><b>Passing tests</b></p>",...n,l].filter(Boolean).join(`

`)}var Y=28,He=80,Ge=24,We=20,ht=40,ie=2,Xe=120;function le({items:t,exceptions:e}){let o=0,s=(c,{lines:a,atLeast:f})=>{let p=[];for(let u of c){let m=ze(u);if(!(p.length===0&&f>0)&&o+m>(p.length<f?Math.max(a,He):a))break;o+=m,p.push(u)}return p},n=c=>t.filter(a=>a.kind===c&&!ft(a)),r=[...s(e,{lines:Ge,atLeast:3}),...s(t.filter(ft),{lines:o+We,atLeast:3})],i=new Set([...s(n("cause"),{lines:ht,atLeast:3}),...s(n("pattern"),{lines:ht,atLeast:2}),...n("batch")]),l=s(n("single"),{lines:ht,atLeast:o===0?
1:0});return new Set([...r,...t.filter(c=>i.has(c)),...l])}var ce=t=>D(t).flatMap(({patch:e})=>Z(e,Y));function ze(t){if(t.kind==="missed")return ie+1;let e=t.kind==="cause"&&t.what!=="timeout"?t.tests[0]?.output??"":"",o=e?e.split(`
`,Y).length:0;return ce(t).reduce((s,{length:n})=>s+Math.ceil(n/Xe),ie+o)}function Q(t){return t.kind!=="single"&&t.kind!=="exception"?!1:ce(t).filter(o=>/^[-+](?!↪)/.test(o)).length<(t.kind==="single"?t.lines:t.edit.place.changed.length)}var fe=60,ae=8;function pe(t,e){if(t.kind==="single")return Ye(t,e);if(t.kind==="batch")return Ve(t,e);if(t.kind==="pattern"||t.tests.length>1)return Ke(t,e);let o=t.tests[0],n=t.headline!==H(o)&&!o.message?.includes(t.headline)&&t.headline?B(vt(t),j):void 0;return X(o,e.sourceUrl,{title:n,maxLines:e.isBrief?fe:void 0})}function Ye(t,{isBrief:e,sourceUrl:o}){let[s]=t.tests;if(t.places.length===0&&!t.isPart&&!e)return{...X(s,o),lines:t.lines};let n=()=>`${t.isOdd?"<b>Check:</b> ":""}${B(lt(t),j)}${J(
s)}`;return{brief:n,full:({lines:i},l)=>{let c=e?D(t):st(t),a=ue(t,c,i,{isBrief:e,sourceUrl:o});return h(n()+tt(c[0],s,o),a,l)},lines:t.lines}}function ue(t,e,o,{isBrief:s,sourceUrl:n}){let r=t.tests[0],i=[g(rt(r))].filter(Boolean);return s?(Q(t)&&i.push("<i>This is a part of it. All of it is under \u201CThe rest\u201D.</i>"),z(r,e,Math.min(o,Y),n,{facts:i,isExcerpt:!0})):z(r,e,o,n,{facts:i})}function tt(t,e,o){let{file:s,line:n}=t?.path&&t.line?{file:t.path,line:t.line}:e;if(!s||!n)return"";let r=s===
e.name||s===e.suite?`line ${n}`:b(`${s.split("/").at(-1)}:${n}`);return` <sub>${O(r,T({file:s,line:n},o))}</sub>`}function Ke(t,{noun:e,sourceUrl:o}){let{tests:s}=t,n=s[0],r,i=a=>(r??=`<b>${E(s.length,e)}: </b>${B(lt(t),j)}${J(Mt(s))}`,`${r}, ${s.length>1?"as ":""}in ${O(b(it(n)),a)}`),l=a=>{let f=t.kind==="cause"&&!t.origin&&a.line;return b(A(a))+(f?` ${g(M(a))}`:"")};return{brief:()=>i(void 0),full:({lines:a,names:f},p)=>{let u=Gt(t).map(V=>B(V,j)),m=t.kind==="cause",$=D(t),k=z(n,$,m?fe:a,o,{facts:u,
isExcerpt:!m}),x=m?H(n):rt(n),L=m&&t.headline.includes(x),w=x&&!L&&`<p>${g(x)}</p>`,S=t.kind==="pattern"&&t.places.length>s.length?`, in ${E(t.places.length,"place")}`:"",_=s.length>1&&h(`All ${E(s.length,e)}${S}`,me(s,f,l)),K=i(T(n,o))+(m?"":tt($[0],n,o));return h(K,[w,k,_].filter(Boolean).join(`

`),p)},lines:t.kind==="pattern"?t.lines:0}}function me(t,e,o){let s=t.length>e?`<br>and ${d(t.length-e)} more, in report.html`:"";return`<p>${t.slice(0,e).map(o).join("<br>")}${s}</p>`}function Ve(t,{noun:e,sourceUrl:o}){let{tests:s,what:n,sheets:r}=t,i=()=>`<b>${E(s.length,e)}: </b>${Dt[n]}`,l=f=>n==="renamed"&&f.message?` ${g(f.message)}`:"",c=f=>O(b(it(f)),T(f,o))+l(f);return{brief:i,full:({lines:f,names:p},u)=>{let m=s.slice(0,ae).map(c).join("<br>"),$=s.slice(ae),k=n==="added"||n==="removed",
x=k?r.filter(({diff:S})=>S.patch).slice(0,p):[],L=x.flatMap(({test:S,diff:_})=>[`<p>${b(A(S))}</p>`,...dt(S,[_],Math.max(6,Math.floor(f/Math.sqrt(x.length))),!1)]);k&&r.length>p&&L.push(`<p>${d(r.length-p)} more are in report.html.</p>`);let w=[`<p>${m}</p>`,$.length>0&&h(`${d($.length)} more`,me($,p,S=>b(A(S))+l(S))),x.length>0&&h(n==="added"?"What they hold":"What they held",L.join(`

`))];return h(i(),w.filter(Boolean).join(`

`),u)}}}function de(t,{isBrief:e,sourceUrl:o}){let s=()=>`<b>Exception:</b> ${B(It(t),j)}`;if(t.kind==="exception")return{brief:s,full:({lines:c},a)=>{let f=e?D(t):st(t),p=ue(t,f,c,{isBrief:e,sourceUrl:o});return h(s()+tt(f[0],t.edit.place.test,o),p,a)},lines:t.places.reduce((c,{changed:a})=>c+a.length,0)};let{places:n,total:r}=t;return{brief:s,full:({names:l},c)=>{let a=n.slice(0,l).map(m=>O(b(M(m)),T(m,o))),f=r>a.length?`<br>and ${d(r-a.length)} more`:"",p=I(G(Nt(t).join(`
`),Y),"text"),u=r>1?`

${h(`All ${E(r,"place")}`,`<p>${a.join("<br>")}${f}</p>`)}`:"";return h(s()+tt({path:n[0]?.file,line:n[0]?.line},{name:n[0]?.file??""},o),p+u,c)}}}var qe=5,Ue=200;function et(t,e,o,s,n){let{items:r,exceptions:i,isFew:l}=t,c=(x,L)=>{let w={noun:e,isBrief:L,sourceUrl:n.sourceUrl};return Array.from(x,S=>ge(S)?de(S,w):pe(S,w))};if(l)return N(c(r,!1),o,s?qe:0,n);let a=Je(t,e,o/4,n.sourceUrl),f=ct(t)&&`<p><i>${ct(t)}</i></p>`,p=le(t),u=[...i,...r].filter(x=>!p.has(x)||Q(x)),m=o-Buffer.byteLength(a+f)-Ue,$=N(c(p,!0),u.length>0?.6*m:m,s?p.size:0,n),k=N(c(u,!1),m-Buffer.byteLength($),0,n);return[a,f,$,k&&h(Ze(u),k)].filter(Boolean).join(`

`)}var ge=t=>t.kind==="exception"||t.kind==="missed";function Ze(t){let e=t.filter(ge).length;return`The rest: ${[e>0&&E(e,"exception"),t.length>e&&E(t.length-e,"change")].filter(Boolean).join(" and ")}`}function Je(t,e,o,s){for(let n=Wt;n>0;n-=4){let r=Qe(Xt(t,n),e,s);if(Buffer.byteLength(r)<=o)return r}return""}function Qe(t,e,o){let s=t.some(({source:l})=>l)?["left","right","left"]:["left","right"],n=(l,c)=>`<tr>${s.map((a,f)=>`<${l} align="${a}">${c[f]}</${l}>`).join("")}</tr>`,r=t.map(({title:l,
isOdd:c,isRest:a,tests:f,exceptions:p,source:u})=>{let m=B(l,j);return n("td",[a?`<i>${m}, below</i>`:(c?"<b>Check:</b> ":"")+m,f+(p&&`, <b>${p}</b>`),u?O(b(M({...u,file:At(u.file)})),T(u,o)):""])});return`<table>${n("th",["Change",e==="test"?"Tests":"Snapshots","Likely source"])}
${r.join(`
`)}</table>`}var tn=100;function nt(t,e,o,s=e.length){let n=(a,f)=>`<tr>${f.map((p,u)=>`<${a} align="${u?"right":"left"}">${p}</${a}>`).join("")}</tr>`,r=[n("th",t)],i=Buffer.byteLength(r[0])+100;for(let a of e){let f=n("td",a);if(i+=Buffer.byteLength(f)+1,i>o)break;r.push(f)}let l=s+1-r.length,c=l>0?`
<p>${d(l)} more rows are in results.json.</p>`:"";return`<table>
${r.join(`
`)}
</table>${c}`}function bt(t,e){let o=t.slice(0,e/tn).map(([s,n])=>[`${n.failed?"\u274C":"\u2705"} ${s?g(s):t.length>1?"(no suite)":"All tests"}`,...[n.passed,n.failed,n.todo,n.skipped].map(r=>r?d(r):""),n.ms?F(n.ms):""]);return nt(["Suite","Passed","Failed","Todo","Skipped","Time"],o,e,t.length)}function he(t,e){return nt(Bt,t.map(o=>[g(A(o)),...jt(o)]),e)}function be({report:{history:t},slowest:e},o){let n=(t?.tests??[]).filter(({outcomes:i})=>pt("k",i)>0||/f\.+f/.test(i)).slice(0,10).map(i=>[g(
A(i)),...["k","f"].map(l=>d(pt(l,i.outcomes)))]),r=e.map(i=>[g(A(i)),F(i.durationMs??0)]);return[t&&n.length>0?h(`The flakiest tests in ${g(Yt(t))}`,nt(["Test","Flaky","Failed"],n,o/2)):"",r.length>1?h("The slowest tests",nt(["Test","Time"],r,o/2)):""]}function $e({coverage:t},e,o){if(!t)return"";let s=Ht(t);if(s.length===0)return`<p>${at(t)}</p>`;let n=s.map(r=>en(r,(e-300)/s.length,o));return h(at(t),n.join(`
`),t.isTooLow)}function en({heading:t,places:e},o,s){let n=[],r=130;for(let i of e){let l=`<li>${O(b(i.label),T(i,s))}</li>`;if(r+=Buffer.byteLength(l)+1,r>o)break;n.push(l)}return e.length>n.length&&n.push(`<li>and ${d(e.length-n.length)} more, in report.html</li>`),`<p>${t}:</p>
<ul>
${n.join(`
`)}
</ul>`}var nn=1024*1024,on=16*1024,sn=5;function Fo(t,e={}){return rn(Ct(t),e)}function rn(t,e={}){let o=Math.max(on,e.maxBytes??nn),{report:s,notable:n,suites:r}=t,i=s.conclusion==="success"&&s.counts.failed+s.problems.length===0,l=y=>y.map(R=>X(R,e.sourceUrl)),c=(y,R)=>y.length>0?[{title:R,render:Se=>N(l(y),Se,0,e)}]:[],a=s.baseline?.removed.map(y=>({...y,status:"skipped"}))??[],f=[...c(n.weakened,`\u26A0\uFE0F ${d(n.weakened.length)} newly skipped or todo`),...c(a,`\u26A0\uFE0F ${d(a.length)} remove\
d`),...c(n.fixed,`${d(n.fixed.length)} fixed`),...c(n.todoPassed,`${E(n.todoPassed.length,"todo test")} now passing: remove the mark`),...c(n.todo,`${d(n.todo.length)} todo`),...c(n.flaky,`${d(n.flaky.length)} flaky`),...c(n.skipped,`${d(n.skipped.length)} skipped`)];if(n.benches.length>0&&f.push({title:E(n.benches.length,"bench","benches"),render:y=>he(n.benches,y)}),s.notes?.length){let y=s.notes.map(R=>({brief:()=>g(R,1e3)}));f.push({title:y.length===1?`Note: ${g(s.notes[0]??"",70)}`:E(y.length,
"note"),render:R=>N(y,R,0,e)})}e.compact&&!i&&r.length>1&&f.push({title:E(r.length,"suite"),render:y=>bt(r,y)});let p=o*(i?.7:.2)/Math.max(1,f.length),u=f.map(y=>y.render(p)),$=e.compact&&i&&f.length>1?[h(f.map(y=>y.title).join(" \xB7 "),f.map((y,R)=>`<p><b>${y.title}</b></p>

${u[R]}`).join(`

`))]:f.map((y,R)=>h(y.title,u[R])),k=s.problems.map(y=>te(y,e.sourceUrl)),x=[cn(t,e),oe(e.note),s.baseline?`<p>${g(Ot(t),500)}</p>`:"",N(k,o*(n.failed.length>0?.2:.45),sn,e)],L=[$e(t,o*.08,e.sourceUrl),...$,e.compact||r.length===0?"":bt(r,o*.1),...e.compact?[]:be(t,o*.04),Jt(t,e.accept,e.hasBox===!0)],w=t.fresh.items.length>0,S=o-Buffer.byteLength([...x,...L].join(`

`))-12,_=ln(t,(w?.35:n.stillFailing.length>0?.75:1)*S,e),K=S-Buffer.byteLength(_),V=n.stillFailing.length>0?et(t.old,"test",(w?.25:1)*K-100,!1,e):"",$t=V&&h(`${d(n.stillFailing.length)} still failing`,V,!w&&s.conclusion==="failure"),Oe=et(t.fresh,"test",K-Buffer.byteLength($t),!0,e),ot=[...x,Oe,$t,_,...L].filter(Boolean).join(`

`),yt=e.listsPasses&&re(s.tests,o-Buffer.byteLength(ot)-3);return yt?`${ot}

${yt}
`:`${ot}
`}function ln({report:t,changes:e},o,s){if(!t.changes||!e||t.changes.files.length===0)return"";let n=`<p>${B(Ft(t.changes,e,s.requestName),j)}</p>`,r=o-Buffer.byteLength(n)-4;return[n,et(e,"snapshot",r,t.counts.failed===0,s)].filter(Boolean).join(`

`)}function cn(t,{commit:e,runUrl:o,reportUrl:s}){let{report:n}=t,r=n.counts.failed+n.problems.length>0,i=n.conclusion==="failure"?"\u274C":r?"\u26A0\uFE0F":n.reviewOnly?"\u{1F50D}":"\u2705",l=[e&&b(e.slice(0,7)),o&&O("run",o),s&&O("full report",s)].filter(Boolean).join(" \xB7 ");return`<h3>${i} ${g(n.name,150)}: ${xt(t)}${St(n)}${l&&` <sup><sub>${l}</sub></sup>`}</h3>`}import{createHash as an}from"node:crypto";import{deflateSync as fn}from"node:zlib";var ye="0".repeat(40),ke="0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz!#$%&()*+-;<=>?@^_`{|}~",Ee=52;function*Xo(t,e){for(let o of t){let{before:s,after:n}=Kt(o,e),[r,i]=["a","b"].map(u=>pn(`${u}/${o.path}`)),l=o.removes?`deleted file mode 100644
`:s?"":`new file mode 100644
`,c=`diff --git ${r} ${i}
${l}index ${s?xe(s):ye}..${o.removes?ye:xe(n)}
`,a=n.includes(0)||s?.includes(0),f=a?"":Et(s?.toString("latin1")??"",n.toString("latin1")),p=a?un(n):f&&`--- ${s?r:"/dev/null"}
+++ ${o.removes?"/dev/null":i}
${f}`;yield Buffer.from(c+p,"latin1")}}function xe(t){return an("sha1").update(`blob ${t.length}\0`).update(t).digest("hex")}function pn(t){return/^[\w./+-]+$/.test(t)?t:`"${Buffer.from(t).toString("latin1").replace(/[^ -~]|["\\]/g,o=>`\\${o.charCodeAt(0).toString(8).padStart(3,"0")}`)}"`}function un(t){let e=fn(t),o=["GIT binary patch",`literal ${t.length}`];for(let s=0;s<e.length;s+=Ee){let n=e.subarray(s,s+Ee),r=Buffer.concat([n],Math.ceil(n.length/4)*4),i=ke[9+n.length];for(let l=0;l<r.length;l+=
4){let c=r.readUInt32BE(l);for(let a=4;a>=0;a--)i+=ke[Math.floor(c/85**a)%85]}o.push(i)}return`${o.join(`
`)}

`}export{W as a,b,g as c,O as d,I as e,h as f,wn as g,Bn as h,nn as i,Fo as j,rn as k,Xo as l,xe as m};
