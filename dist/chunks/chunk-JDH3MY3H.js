import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{b as se,c as re,d as oe,e as ie,f as R,g as A,h as P,i as le,j as ce,k as X,l as ae,m as fe,n as ue,o as me,p as pe,q as Y,t as de,u as ge,v as he,w as be,z as $e}from"./chunk-Z2HX2TCA.js";import{c as ye}from"./chunk-N7MO5W5S.js";import{b as z,d as ke}from"./chunk-SANYOLRC.js";import{c as Oe}from"./chunk-UZTNDTN7.js";import{b as L}from"./chunk-BU7RRPAF.js";import{c as te}from"./chunk-XM2PSVAB.js";import{a as d,b as O,c as C,f as I,g as H,j as ne}from"./chunk-SGO573YT.js";var Xe={"&":"&amp;","<":"&lt;",">":"&gt;",'"':"&quot;"},Ye=/[@$]|#\d|GH-\d|:\/\/|www\.|:[\w+-]+:|[0-9a-f]{7}/i,Ee=300;function M(e){return e.replace(/[&<>"]/g,n=>Xe[n])}function b(e,n=Ee){return`<code>${M(L(H(e,n)))}</code>`}function g(e,n=Ee){return L(H(e,n)).replace(/\S+/g,r=>Ye.test(r)?`<code>${M(r)}</code>`:M(r))}function E(e,n){return n?`<a href="${M(n)}">${e}</a>`:e}function B(e,n){let r=e.join(`
`),s="```";for(;r.includes(s);)s+="`";return`${s}${n}
${r}
${s}`}function $(e,n,r=!1){return`<details${r?" open":""}><summary>${e}</summary>

${n}

</details>`}function w({file:e,line:n,last:r=0},s){if(!e||!s)return;let t=e.toWellFormed().split("/").map(encodeURIComponent).join("/");return`${s}/${t}${n?`#L${n}${r>n?`-L${r}`:""}`:""}`}var ze=1500,xe="<!-- goldgate accept -->";function Re(e,n,r){let{commands:s,snapshots:t,leftOut:o}=ye(e,n),l=s.slice(t>0?1:0),i=o&&g(o,800),m=O(t,"snapshot"),a=r?`- [ ] **Accept ${m}** in a commit on this branch ${xe}

<p>Or comment <code>/goldgate accept GLOB</code> for some of them, or in a clone:`:`<p><b>To accept</b> ${m}:`;return[l.length>0&&`<p><b>To accept</b> what no patch can hold, from the repository's root:</p>

${Te(l)}`,t>0?`${a}${i&&`<br><sub>${i}</sub>`}</p>

${Te(s.slice(0,1))}`:i&&`<p>No patch. ${i}</p>`].filter(Boolean).join(`

`)}function Te(e){let n=0,r=e.map(L).filter(t=>(n+=Buffer.byteLength(t)+1,n<=ze&&!t.includes("```"))),s=e.length-r.length;return B([...r,...s>0?[`# ${d(s)} not shown: see report.html`]:[]],"sh")}function hn(e,n){let[r="",s=""]=[e,n].map(i=>i.replaceAll(`\r
`,`
`).trim()),t=r.lastIndexOf(xe),o=r.lastIndexOf(`
`,t)+1,l=i=>`${r.slice(0,o)}- [${i}]${r.slice(o+5)}`;return t>=0&&r.startsWith("- [ ]",o)&&[l("x"),l("X")].includes(s)}var Ge=10,We=60,we=2e3;function Me(e){return ce(e).map(n=>` \xB7 <b>${g(n)}</b>`).join("")}function Be(e,n){let r=I(e),s=ne(e.message),t=r&&!s.includes(r)?` (${E(b(r),w(e,n))})`:"",o=()=>`<b>Problem:</b> ${g(s,1e3)}${t}`,l=e.message.trimStart().slice(s.length+1);return l?{brief:o,full:({lines:i},m)=>$(o(),B(Y(l,i),"text"),m)}:{brief:o}}var _={plain:M,code:b};function W(e,n,r){let s=l=>{let i=A(e);return`${E(b(e.name),l)}${e.suite?` <i>${g(e.suite)}</i>`:""}${Me(e)}${i?` \u2014 ${g(i)}`:""}`},t=()=>s(
w(e,n));if(!e.diffs?.length&&!e.reproduce&&P(e).length===0)return{brief:t};let o=r?" \xB7 <i>besides changes that others share</i>":"";return{brief:()=>s(void 0),full:({lines:l},i)=>$(t()+o,G(e,r?.()??e.diffs??[],l,n),i)}}function Se(e,n,r){if(e.kind==="single")return{...W(e.tests[0],r,e.edits&&(()=>se(e))),lines:e.lines};let{tests:s}=e,t=s[0],o=e.kind==="cluster"?e.lines:0,l,i=()=>(l??=`<b>${O(s.length,n)}: </b>${de(e,_)}${o>0?` <sub>${O(o,"line")}</sub>`:""}${Me(me(s))}`,l),m=u=>{let c=e.kind===
"cause"?!e.origin&&u.line?I(u):"":e.kind==="batch"&&e.what==="renamed"?u.message:"";return b(R(u))+(c?` ${g(c)}`:"")};return{brief:()=>`${i()}, such as ${b(t.name)}`,full:(u,c)=>{let f=s.slice(0,u.names).map(m),h=s.length>f.length?`<br>and ${d(s.length-f.length)} more, in report.html`:"",y=`<p>${f.join("<br>")}${h}</p>`;if(e.kind==="batch")return $(i(),y,c&&s.length<=10);let k=e.kind==="cluster",x=k?ge(e,_,Math.min(20,Math.max(4,u.names))):[],v=[`<p>${`${s.length>1?"For example, ":"In "}${E(b(R(
t)),w(t,r))}`}${k||!A(t)?"":` \u2014 ${g(A(t))}`}:</p>`,k?G(t,e.example,u.lines,r,x):G(t,[],Math.max(u.lines,We),r),s.length>1&&$(`All ${O(s.length,n)}`,y)];return $(i(),v.filter(Boolean).join(`

`),c)},lines:o}}function G(e,n,r,s,t=[]){let o=Math.max(Ge,r),l=n.slice(0,o).flatMap(a=>{let u=le(a,e);return[u&&`<p>${b(u)}</p>`,B(pe(a.patch,r),"diff")]});n.length>o&&l.push(`<p>${d(n.length-o)} more diffs are in report.html.</p>`),l.push(...t.map(a=>`<p>${a}</p>`)),e.origin&&l.push(`<p>Raised at ${E(b(I(e.origin)),w(e.origin,s))}</p>`);let i=P(e).map(a=>B(Y(a,r),"text")).join(`

`);l.push(i&&n.length>0?$("Output",i):i);let m=[e.command&&`Ran: ${b(e.command,we)}`,e.reproduce&&`Rerun: ${b(e.reproduce,we)}`].filter(Boolean);return m.length>0&&l.push(`<p><sub>${m.join(" \xB7 ")}</sub></p>`),l.filter(Boolean).join(`

`)}var q=[{lines:400,names:1e3},{lines:400,names:40},{lines:400,names:5},{lines:100,names:5},{lines:40,names:3},{lines:16,names:3},{lines:6,names:2}],je=20,qe=5,Ve=3,Ke=14,S=e=>Buffer.byteLength(e)+Ke;function Le(e,n,r){let s=(c,f)=>e[c]?.full?.(f,r&&c<qe),t=[],o=0;for(let c of e){let f=`<li>${c.brief()}</li>`;if(o+S(f)>n)break;o+=S(f),t.push(f)}let l=c=>{let f=[],h=o,y=t.length;for(let k=0;k<y;k++){let x=s(k,c);h+=x?S(x)-S(t[k]):0;let j=k<Ve&&t.length<e.length&&S(x??"")<n/8;for(;j&&h>n&&y>k+1;)h-=
S(t[--y]);if(h>n)break;f.push(x)}return{blocks:f,names:y}},i=l(q[0]);for(let c of q.slice(1)){if(i.blocks.length===e.length)break;if(c!==q.at(-1)&&i.blocks.length>je&&i.blocks.slice(0,je).every((h,y)=>h===s(y,c)))continue;let f=l(c);(f.blocks.length>i.blocks.length||f.names>i.names)&&(i=f)}let m=t.slice(0,i.names).map((c,f)=>{let h=i.blocks[f];if(h)return`${h}

`;let y=f===0||i.blocks[f-1],k=f===i.names-1||i.blocks[f+1];return`${y?`<ul>
`:""}${c}
${k?`</ul>

`:""}`}),a=e.slice(i.blocks.length).reduce((c,{lines:f=0})=>c+f,0),u=e.slice(i.blocks.length,i.names).filter(c=>c.full).length;return{text:m.join("").trimEnd(),briefOnly:u,omitted:e.length-i.names,linesLeftOut:a}}var Ue=100;function F(e,n,r,s=n.length){let t=(a,u)=>`<tr>${u.map((c,f)=>`<${a} align="${f?"right":"left"}">${c}</${a}>`).join("")}</tr>`,o=[t("th",e)],l=Buffer.byteLength(o[0])+100;for(let a of n){let u=t("td",a);if(l+=Buffer.byteLength(u)+1,l>r)break;o.push(u)}let i=s+1-o.length,m=i>0?`
<p>${d(i)} more rows are in results.json.</p>`:"";return`<table>
${o.join(`
`)}
</table>${m}`}function V(e,n){let r=e.slice(0,n/Ue).map(([s,t])=>[`${t.failed?"\u274C":"\u2705"} ${s?g(s):e.length>1?"(no suite)":"All tests"}`,...[t.passed,t.failed,t.todo,t.skipped].map(o=>o?d(o):""),t.ms?C(t.ms):""]);return F(["Suite","Passed","Failed","Todo","Skipped","Time"],r,n,e.length)}function ve(e,n){return F(fe,e.map(r=>[g(R(r)),...ue(r)]),n)}function Ie({report:{history:e},slowest:n},r){let t=(e?.tests??[]).filter(({outcomes:l})=>z("k",l)>0||/f\.+f/.test(l)).slice(0,10).map(l=>[g(R(l)),
...["k","f"].map(i=>d(z(i,l.outcomes)))]),o=n.map(l=>[g(R(l)),C(l.durationMs??0)]);return[e&&t.length>0?$(`The flakiest tests in ${g(ke(e))}`,F(["Test","Flaky","Failed"],t,r/2)):"",o.length>1?$("The slowest tests",F(["Test","Time"],o,r/2)):""]}function Ae({coverage:e},n,r){if(!e)return"";let{uncovered:s}=e,t=[],o=400;for(let i of s){let m=`<li>${E(b(ae(i)),w(i,r))}</li>`;if(o+=Buffer.byteLength(m)+1,o>n)break;t.push(m)}let l=s.length>t.length?`
<li>and ${d(s.length-t.length)} more, in report.html</li>`:"";return s.length>0?$(X(e),`<p>Changed, and never ran:</p>
<ul>
${t.join(`
`)}${l}
</ul>`):`<p>${X(e)}</p>`}var Je=1024*1024,Qe=16*1024,Ze=600,_e=8,en=8e3;function Pn(e,n={}){return nn($e(e),n)}function nn(e,n={},r=!1){let s=Math.max(Qe,n.maxBytes??Je),{report:t,notable:o,suites:l}=e,i=t.conclusion==="success"&&t.counts.failed+t.problems.length===0,m=p=>p.map(T=>W(T,n.sourceUrl)),a=(p,T)=>p.length>0?[{title:T,render:Pe=>N(m(p),Pe,!1,n)}]:[],u=t.baseline?.removed.map(p=>({...p,status:"skipped"}))??[],c=[...a(o.weakened,`\u26A0\uFE0F ${d(o.weakened.length)} newly skipped or todo`),...a(u,`\u26A0\uFE0F ${d(
u.length)} removed`),...a(o.fixed,`${d(o.fixed.length)} fixed`),...a(o.todoPassed,`${O(o.todoPassed.length,"todo test")} now passing: remove the mark`),...a(o.todo,`${d(o.todo.length)} todo`),...a(o.flaky,`${d(o.flaky.length)} flaky`),...a(o.skipped,`${d(o.skipped.length)} skipped`)];if(o.benches.length>0&&c.push({title:O(o.benches.length,"bench","benches"),render:p=>ve(o.benches,p)}),t.notes?.length){let p=t.notes.map(T=>({brief:()=>g(T,1e3)}));c.push({title:p.length===1?`Note: ${g(t.notes[0]??
"",70)}`:O(p.length,"note"),render:T=>N(p,T,!1,n)})}n.compact&&!i&&l.length>1&&c.push({title:O(l.length,"suite"),render:p=>V(l,p)});let f=s*(i?.7:.2)/Math.max(1,c.length),h=c.map(p=>p.render(f)),k=n.compact&&i&&c.length>1?[$(c.map(p=>p.title).join(" \xB7 "),c.map((p,T)=>`<p><b>${p.title}</b></p>

${h[T]}`).join(`

`))]:c.map((p,T)=>$(p.title,h[T])),x=t.problems.map(p=>Be(p,n.sourceUrl)),j=[sn(e,n),t.baseline?`<p>${g(oe(e),500)}</p>`:"",N(x,s*(o.failed.length>0?.2:.45),!0,n)],v=[Ae(e,s*.08,n.sourceUrl),...k,n.compact||l.length===0?"":V(l,s*.1),...n.compact?[]:Ie(e,s*.04),Re(e,n.accept,r)],D=e.fresh.items.length>0,U=s-Buffer.byteLength([...j,...v].join(`

`))-12,J=tn(e,(D?.35:o.stillFailing.length>0?.75:1)*U,n),Q=U-Buffer.byteLength(J),Z=o.stillFailing.length>0?K(e.old,"test",(D?.25:1)*Q-100,!1,n):"",ee=Z&&$(`${d(o.stillFailing.length)} still failing`,Z,!D&&t.conclusion==="failure"),He=K(e.fresh,"test",Q-Buffer.byteLength(ee),!0,n);return`${[...j,He,ee,J,...v].filter(Boolean).join(`

`)}
`}function tn({report:e,changes:n},r,s){if(!e.changes||!n||e.changes.files.length===0)return"";let t=`<p>${he(e.changes,n,_)}</p>`,o=K(n,"snapshot",r-Buffer.byteLength(t)-4,e.counts.failed===0,s);return[t,o].filter(Boolean).join(`

`)}function K(e,n,r,s,t){let o=e.items.filter(({kind:c})=>c==="single"),l=e.items.slice(o.length),i=[o,l.slice(0,-_e),l.slice(-_e)].filter(({length:c})=>c>0),m=be(e),a=m?[`<p><i>${m}</i></p>`]:[],u=(c,f)=>N(c.map(h=>Se(h,n,t.sourceUrl)),f,s,t);for(let[c,f]of[...i.entries()].reverse()){let h=r-Buffer.byteLength(a.join(`

`))-4,y=i.slice(0,c).flat().length*en;a.unshift(u(f,Math.max(h*(c===0?1:c===1?.4:.3),h-y)))}return a.join(`

`)}function sn(e,{commit:n,runUrl:r,reportUrl:s}){let{report:t}=e,o=t.counts.failed+t.problems.length>0,l=t.conclusion==="failure"?"\u274C":o?"\u26A0\uFE0F":t.reviewOnly?"\u{1F50D}":"\u2705",i=[n&&b(n.slice(0,7)),r&&E("run",r),s&&E("full report",s)].filter(Boolean).join(" \xB7 ");return`<h3>${l} ${g(t.name,150)}: ${re(e)}${ie(t)}${i&&` <sup><sub>${i}</sub></sup>`}</h3>`}function N(e,n,r,{compact:s,runUrl:t,reportUrl:o}){let{text:l,briefOnly:i,omitted:m,linesLeftOut:a}=Le(e,n-Ze,r),u=[i>0&&`the d\
etails of ${d(i)} listed above`,m>0&&`${d(m)} more`].filter(Boolean);if(u.length===0)return l;let c=o?`The ${E("full report",o)} has all`:s?`The ${E("job summary",t)} has more, and report.html in the run's artifact has all`:"report.html has all";return`${l}

<p><i>Left out for space: ${u.join(", and ")}${a>0?`, with ${O(a,"changed line")}`:""}. ${c}.</i></p>`.trimStart()}import{createHash as rn}from"node:crypto";import{deflateSync as on}from"node:zlib";var Fe="0".repeat(40),Ne="0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz!#$%&()*+-;<=>?@^_`{|}~",De=52;function*qn(e,n){for(let r of e){let{before:s,after:t}=Oe(r,n),[o,l]=["a","b"].map(f=>ln(`${f}/${r.path}`)),i=r.removes?`deleted file mode 100644
`:s?"":`new file mode 100644
`,m=`diff --git ${o} ${l}
${i}index ${s?Ce(s):Fe}..${r.removes?Fe:Ce(t)}
`,a=t.includes(0)||s?.includes(0),u=a?"":te(s?.toString("latin1")??"",t.toString("latin1")),c=a?cn(t):u&&`--- ${s?o:"/dev/null"}
+++ ${r.removes?"/dev/null":l}
${u}`;yield Buffer.from(m+c,"latin1")}}function Ce(e){return rn("sha1").update(`blob ${e.length}\0`).update(e).digest("hex")}function ln(e){return/^[\w./+-]+$/.test(e)?e:`"${Buffer.from(e).toString("latin1").replace(/[^ -~]|["\\]/g,r=>`\\${r.charCodeAt(0).toString(8).padStart(3,"0")}`)}"`}function cn(e){let n=on(e),r=["GIT binary patch",`literal ${e.length}`];for(let s=0;s<n.length;s+=De){let t=n.subarray(s,s+De),o=Buffer.concat([t],Math.ceil(t.length/4)*4),l=Ne[9+t.length];for(let i=0;i<o.length;i+=
4){let m=o.readUInt32BE(i);for(let a=4;a>=0;a--)l+=Ne[Math.floor(m/85**a)%85]}r.push(l)}return`${r.join(`
`)}

`}export{M as a,b,g as c,E as d,B as e,$ as f,hn as g,Je as h,Pn as i,nn as j,qn as k,Ce as l};
