import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{b as ne,c as se,d as oe,e as re,f as R,g as I,h as P,i as ie,j as le,k as W,l as ce,m as ae,n as fe,o as me,p as pe,q as X,t as ue,u as de,v as ge,w as he,z as be}from"./chunk-5NOUDMNP.js";import{c as $e}from"./chunk-7CTL26Y5.js";import{b as S}from"./chunk-BU7RRPAF.js";import{c as Oe}from"./chunk-UZTNDTN7.js";import{b as Y,d as ye}from"./chunk-7D3B7FR4.js";import{c as ke}from"./chunk-XM2PSVAB.js";import{a as H,d as te}from"./chunk-77PZGZ23.js";import{
a as d,b as O,c as C,f as v}from"./chunk-7LLDAKLR.js";var We={"&":"&amp;","<":"&lt;",">":"&gt;",'"':"&quot;"},Xe=/[@$]|#\d|GH-\d|:\/\/|www\.|:[\w+-]+:|[0-9a-f]{7}/i,Ee=300;function w(e){return e.replace(/[&<>"]/g,n=>We[n])}function b(e,n=Ee){return`<code>${w(S(H(e,n)))}</code>`}function g(e,n=Ee){return S(H(e,n)).replace(/\S+/g,o=>Xe.test(o)?`<code>${w(o)}</code>`:w(o))}function E(e,n){return n?`<a href="${w(n)}">${e}</a>`:e}function M(e,n){let o=e.join(`
`),s="```";for(;o.includes(s);)s+="`";return`${s}${n}
${o}
${s}`}function $(e,n,o=!1){return`<details${o?" open":""}><summary>${e}</summary>

${n}

</details>`}var Ye=1500,xe="<!-- goldgate accept -->";function Re(e,n,o){let{commands:s,snapshots:t,leftOut:r}=$e(e,n),l=s.slice(t>0?1:0),i=r&&g(r,800),p=O(t,"snapshot"),a=o?`- [ ] **Accept ${p}** in a commit on this branch ${xe}

<p>Or comment <code>/goldgate accept GLOB</code> for some of them, or in a clone:`:`<p><b>To accept</b> ${p}:`;return[l.length>0&&`<p><b>To accept</b> what no patch can hold, from the repository's root:</p>

${Te(l)}`,t>0?`${a}${i&&`<br><sub>${i}</sub>`}</p>

${Te(s.slice(0,1))}`:i&&`<p>No patch. ${i}</p>`].filter(Boolean).join(`

`)}function Te(e){let n=0,o=e.map(S).filter(t=>(n+=Buffer.byteLength(t)+1,n<=Ye&&!t.includes("```"))),s=e.length-o.length;return M([...o,...s>0?[`# ${d(s)} not shown: see report.html`]:[]],"sh")}function hn(e,n){let[o="",s=""]=[e,n].map(i=>i.replaceAll(`\r
`,`
`).trim()),t=o.lastIndexOf(xe),r=o.lastIndexOf(`
`,t)+1,l=i=>`${o.slice(0,r)}- [${i}]${o.slice(r+5)}`;return t>=0&&o.startsWith("- [ ]",r)&&[l("x"),l("X")].includes(s)}var ze=10,Ge=60,we=2e3;function F({file:e,line:n},o){if(!e||!o)return;let s=e.toWellFormed().split("/").map(encodeURIComponent).join("/");return`${o}/${s}${n?`#L${n}`:""}`}function Me(e){return le(e).map(n=>` \xB7 <b>${g(n)}</b>`).join("")}function je(e,n){let o=v(e),s=te(e.message),t=o&&!s.includes(o)?` (${E(b(o),F(e,n))})`:"",r=()=>`<b>Problem:</b> ${g(s,1e3)}${t}`,l=e.message.trimStart().slice(s.length+1);return l?{brief:r,full:({lines:i},p)=>$(r(),M(X(l,i),"text"),p)}:{brief:r}}var A={plain:w,
code:b};function G(e,n,o){let s=l=>{let i=I(e);return`${E(b(e.name),l)}${e.suite?` <i>${g(e.suite)}</i>`:""}${Me(e)}${i?` \u2014 ${g(i)}`:""}`},t=()=>s(F(e,n));if(!e.diffs?.length&&!e.reproduce&&P(e).length===0)return{brief:t};let r=o?" \xB7 <i>besides changes that others share</i>":"";return{brief:()=>s(void 0),full:({lines:l},i)=>$(t()+r,z(e,o?.()??e.diffs??[],l,n),i)}}function Be(e,n,o){if(e.kind==="single")return{...G(e.tests[0],o,e.edits&&(()=>ne(e))),lines:e.lines};let{tests:s}=e,t=s[0],r=e.
kind==="cluster"?e.lines:0,l,i=()=>(l??=`<b>${O(s.length,n)}: </b>${ue(e,A)}${r>0?` <sub>${O(r,"line")}</sub>`:""}${Me(me(s))}`,l),p=m=>{let c=e.kind==="cause"?!e.origin&&m.line?v(m):"":e.kind==="batch"&&e.what==="renamed"?m.message:"";return b(R(m))+(c?` ${g(c)}`:"")};return{brief:()=>`${i()}, such as ${b(t.name)}`,full:(m,c)=>{let f=s.slice(0,m.names).map(p),h=s.length>f.length?`<br>and ${d(s.length-f.length)} more, in report.html`:"",y=`<p>${f.join("<br>")}${h}</p>`;if(e.kind==="batch")return $(
i(),y,c&&s.length<=10);let k=e.kind==="cluster",x=k?de(e,A,Math.min(20,Math.max(4,m.names))):[],L=[`<p>${`${s.length>1?"For example, ":"In "}${E(b(R(t)),F(t,o))}`}${k||!I(t)?"":` \u2014 ${g(I(t))}`}:</p>`,k?z(t,e.example,m.lines,o,x):z(t,[],Math.max(m.lines,Ge),o),s.length>1&&$(`All ${O(s.length,n)}`,y)];return $(i(),L.filter(Boolean).join(`

`),c)},lines:r}}function z(e,n,o,s,t=[]){let r=Math.max(ze,o),l=n.slice(0,r).flatMap(a=>{let m=ie(a,e);return[m&&`<p>${b(m)}</p>`,M(pe(a.patch,o),"diff")]});n.length>r&&l.push(`<p>${d(n.length-r)} more diffs are in report.html.</p>`),l.push(...t.map(a=>`<p>${a}</p>`)),e.origin&&l.push(`<p>Raised at ${E(b(v(e.origin)),F(e.origin,s))}</p>`);let i=P(e).map(a=>M(X(a,o),"text")).join(`

`);l.push(i&&n.length>0?$("Output",i):i);let p=[e.command&&`Ran: ${b(e.command,we)}`,e.reproduce&&`Rerun: ${b(e.reproduce,we)}`].filter(Boolean);return p.length>0&&l.push(`<p><sub>${p.join(" \xB7 ")}</sub></p>`),l.filter(Boolean).join(`

`)}var q=[{lines:400,names:1e3},{lines:400,names:40},{lines:400,names:5},{lines:100,names:5},{lines:40,names:3},{lines:16,names:3},{lines:6,names:2}],Se=20,qe=5,Ve=3,Ke=14,j=e=>Buffer.byteLength(e)+Ke;function Le(e,n,o){let s=(c,f)=>e[c]?.full?.(f,o&&c<qe),t=[],r=0;for(let c of e){let f=`<li>${c.brief()}</li>`;if(r+j(f)>n)break;r+=j(f),t.push(f)}let l=c=>{let f=[],h=r,y=t.length;for(let k=0;k<y;k++){let x=s(k,c);h+=x?j(x)-j(t[k]):0;let B=k<Ve&&t.length<e.length&&j(x??"")<n/8;for(;B&&h>n&&y>k+1;)h-=
j(t[--y]);if(h>n)break;f.push(x)}return{blocks:f,names:y}},i=l(q[0]);for(let c of q.slice(1)){if(i.blocks.length===e.length)break;if(c!==q.at(-1)&&i.blocks.length>Se&&i.blocks.slice(0,Se).every((h,y)=>h===s(y,c)))continue;let f=l(c);(f.blocks.length>i.blocks.length||f.names>i.names)&&(i=f)}let p=t.slice(0,i.names).map((c,f)=>{let h=i.blocks[f];if(h)return`${h}

`;let y=f===0||i.blocks[f-1],k=f===i.names-1||i.blocks[f+1];return`${y?`<ul>
`:""}${c}
${k?`</ul>

`:""}`}),a=e.slice(i.blocks.length).reduce((c,{lines:f=0})=>c+f,0),m=e.slice(i.blocks.length,i.names).filter(c=>c.full).length;return{text:p.join("").trimEnd(),briefOnly:m,omitted:e.length-i.names,linesLeftOut:a}}var Ue=100;function _(e,n,o,s=n.length){let t=(a,m)=>`<tr>${m.map((c,f)=>`<${a} align="${f?"right":"left"}">${c}</${a}>`).join("")}</tr>`,r=[t("th",e)],l=Buffer.byteLength(r[0])+100;for(let a of n){let m=t("td",a);if(l+=Buffer.byteLength(m)+1,l>o)break;r.push(m)}let i=s+1-r.length,p=i>0?`
<p>${d(i)} more rows are in results.json.</p>`:"";return`<table>
${r.join(`
`)}
</table>${p}`}function V(e,n){let o=e.slice(0,n/Ue).map(([s,t])=>[`${t.failed?"\u274C":"\u2705"} ${s?g(s):e.length>1?"(no suite)":"All tests"}`,...[t.passed,t.failed,t.todo,t.skipped].map(r=>r?d(r):""),t.ms?C(t.ms):""]);return _(["Suite","Passed","Failed","Todo","Skipped","Time"],o,n,e.length)}function ve(e,n){return _(ae,e.map(o=>[g(R(o)),...fe(o)]),n)}function Ie({report:{history:e},slowest:n},o){let t=(e?.tests??[]).filter(({outcomes:l})=>Y("k",l)>0||/f\.+f/.test(l)).slice(0,10).map(l=>[g(R(l)),
...["k","f"].map(i=>d(Y(i,l.outcomes)))]),r=n.map(l=>[g(R(l)),C(l.durationMs??0)]);return[e&&t.length>0?$(`The flakiest tests in ${g(ye(e))}`,_(["Test","Flaky","Failed"],t,o/2)):"",r.length>1?$("The slowest tests",_(["Test","Time"],r,o/2)):""]}function Ae({coverage:e},n,o){if(!e)return"";let{uncovered:s}=e,t=[],r=400;for(let i of s){let p=i.file.toWellFormed().split("/").map(encodeURIComponent).join("/"),a=`<li>${E(b(ce(i)),o&&`${o}/${p}#L${i.line}${i.last>i.line?`-L${i.last}`:""}`)}</li>`;if(r+=
Buffer.byteLength(a)+1,r>n)break;t.push(a)}let l=s.length>t.length?`
<li>and ${d(s.length-t.length)} more, in report.html</li>`:"";return s.length>0?$(W(e),`<p>Changed, and never ran:</p>
<ul>
${t.join(`
`)}${l}
</ul>`):`<p>${W(e)}</p>`}var Je=1024*1024,Qe=16*1024,Ze=600,Fe=8,en=8e3;function Pn(e,n={}){return nn(be(e),n)}function nn(e,n={},o=!1){let s=Math.max(Qe,n.maxBytes??Je),{report:t,notable:r,suites:l}=e,i=t.conclusion==="success"&&t.counts.failed+t.problems.length===0,p=u=>u.map(T=>G(T,n.sourceUrl)),a=(u,T)=>u.length>0?[{title:T,render:Pe=>N(p(u),Pe,!1,n)}]:[],m=t.baseline?.removed.map(u=>({...u,status:"skipped"}))??[],c=[...a(r.weakened,`\u26A0\uFE0F ${d(r.weakened.length)} newly skipped or todo`),...a(m,`\u26A0\uFE0F ${d(
m.length)} removed`),...a(r.fixed,`${d(r.fixed.length)} fixed`),...a(r.todoPassed,`${O(r.todoPassed.length,"todo test")} now passing: remove the mark`),...a(r.todo,`${d(r.todo.length)} todo`),...a(r.flaky,`${d(r.flaky.length)} flaky`),...a(r.skipped,`${d(r.skipped.length)} skipped`)];if(r.benches.length>0&&c.push({title:O(r.benches.length,"bench","benches"),render:u=>ve(r.benches,u)}),t.notes?.length){let u=t.notes.map(T=>({brief:()=>g(T,1e3)}));c.push({title:u.length===1?`Note: ${g(t.notes[0]??
"",70)}`:O(u.length,"note"),render:T=>N(u,T,!1,n)})}n.compact&&!i&&l.length>1&&c.push({title:O(l.length,"suite"),render:u=>V(l,u)});let f=s*(i?.7:.2)/Math.max(1,c.length),h=c.map(u=>u.render(f)),k=n.compact&&i&&c.length>1?[$(c.map(u=>u.title).join(" \xB7 "),c.map((u,T)=>`<p><b>${u.title}</b></p>

${h[T]}`).join(`

`))]:c.map((u,T)=>$(u.title,h[T])),x=t.problems.map(u=>je(u,n.sourceUrl)),B=[sn(e,n),t.baseline?`<p>${g(oe(e),500)}</p>`:"",N(x,s*(r.failed.length>0?.2:.45),!0,n)],L=[Ae(e,s*.08,n.sourceUrl),...k,n.compact||l.length===0?"":V(l,s*.1),...n.compact?[]:Ie(e,s*.04),Re(e,n.accept,o)],D=e.fresh.items.length>0,U=s-Buffer.byteLength([...B,...L].join(`

`))-12,J=tn(e,(D?.35:r.stillFailing.length>0?.75:1)*U,n),Q=U-Buffer.byteLength(J),Z=r.stillFailing.length>0?K(e.old,"test",(D?.25:1)*Q-100,!1,n):"",ee=Z&&$(`${d(r.stillFailing.length)} still failing`,Z,!D&&t.conclusion==="failure"),He=K(e.fresh,"test",Q-Buffer.byteLength(ee),!0,n);return`${[...B,He,ee,J,...L].filter(Boolean).join(`

`)}
`}function tn({report:e,changes:n},o,s){if(!e.changes||!n||e.changes.files.length===0)return"";let t=`<p>${ge(e.changes,n,A)}</p>`,r=K(n,"snapshot",o-Buffer.byteLength(t)-4,e.counts.failed===0,s);return[t,r].filter(Boolean).join(`

`)}function K(e,n,o,s,t){let r=e.items.filter(({kind:c})=>c==="single"),l=e.items.slice(r.length),i=[r,l.slice(0,-Fe),l.slice(-Fe)].filter(({length:c})=>c>0),p=he(e),a=p?[`<p><i>${p}</i></p>`]:[],m=(c,f)=>N(c.map(h=>Be(h,n,t.sourceUrl)),f,s,t);for(let[c,f]of[...i.entries()].reverse()){let h=o-Buffer.byteLength(a.join(`

`))-4,y=i.slice(0,c).flat().length*en;a.unshift(m(f,Math.max(h*(c===0?1:c===1?.4:.3),h-y)))}return a.join(`

`)}function sn(e,{commit:n,runUrl:o,reportUrl:s}){let{report:t}=e,r=t.counts.failed+t.problems.length>0,l=t.conclusion==="failure"?"\u274C":r?"\u26A0\uFE0F":t.reviewOnly?"\u{1F50D}":"\u2705",i=[n&&b(n.slice(0,7)),o&&E("run",o),s&&E("full report",s)].filter(Boolean).join(" \xB7 ");return`<h3>${l} ${g(t.name,150)}: ${se(e)}${re(t)}${i&&` <sup><sub>${i}</sub></sup>`}</h3>`}function N(e,n,o,{compact:s,runUrl:t,reportUrl:r}){let{text:l,briefOnly:i,omitted:p,linesLeftOut:a}=Le(e,n-Ze,o),m=[i>0&&`the d\
etails of ${d(i)} listed above`,p>0&&`${d(p)} more`].filter(Boolean);if(m.length===0)return l;let c=r?`The ${E("full report",r)} has all`:s?`The ${E("job summary",t)} has more, and report.html in the run's artifact has all`:"report.html has all";return`${l}

<p><i>Left out for space: ${m.join(", and ")}${a>0?`, with ${O(a,"changed line")}`:""}. ${c}.</i></p>`.trimStart()}import{createHash as on}from"node:crypto";import{deflateSync as rn}from"node:zlib";var _e="0".repeat(40),Ne="0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz!#$%&()*+-;<=>?@^_`{|}~",De=52;function*qn(e,n){for(let o of e){let{before:s,after:t}=Oe(o,n),[r,l]=["a","b"].map(f=>ln(`${f}/${o.path}`)),i=o.removes?`deleted file mode 100644
`:s?"":`new file mode 100644
`,p=`diff --git ${r} ${l}
${i}index ${s?Ce(s):_e}..${o.removes?_e:Ce(t)}
`,a=t.includes(0)||s?.includes(0),m=a?"":ke(s?.toString("latin1")??"",t.toString("latin1")),c=a?cn(t):m&&`--- ${s?r:"/dev/null"}
+++ ${o.removes?"/dev/null":l}
${m}`;yield Buffer.from(p+c,"latin1")}}function Ce(e){return on("sha1").update(`blob ${e.length}\0`).update(e).digest("hex")}function ln(e){return/^[\w./+-]+$/.test(e)?e:`"${Buffer.from(e).toString("latin1").replace(/[^ -~]|["\\]/g,o=>`\\${o.charCodeAt(0).toString(8).padStart(3,"0")}`)}"`}function cn(e){let n=rn(e),o=["GIT binary patch",`literal ${e.length}`];for(let s=0;s<n.length;s+=De){let t=n.subarray(s,s+De),r=Buffer.concat([t],Math.ceil(t.length/4)*4),l=Ne[9+t.length];for(let i=0;i<r.length;i+=
4){let p=r.readUInt32BE(i);for(let a=4;a>=0;a--)l+=Ne[Math.floor(p/85**a)%85]}o.push(l)}return`${o.join(`
`)}

`}export{w as a,b,g as c,E as d,M as e,$ as f,hn as g,Je as h,Pn as i,nn as j,qn as k,Ce as l};
