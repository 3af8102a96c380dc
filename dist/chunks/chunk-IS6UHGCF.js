import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a as V,b as J,c as K,d as j,e as Q,f as N,g as Z,h as ee,i as te,j as ne,k as se,m as re,n as oe,o as ie}from"./chunk-PX6UZRSX.js";import{a as I,b as O}from"./chunk-7XNJJ4VJ.js";import{b as z}from"./chunk-5Q3MOXKP.js";import{e as W}from"./chunk-7WLKXLSV.js";import{a as U,b as le}from"./chunk-SWHU5SV3.js";import{a as g,b as m,c as Y,f as T,h as q}from"./chunk-CQPBFW4K.js";var Be=40,Ae=1e5,ce=t=>t.match(/[\p{L}\p{N}_]+|[ \t]+|[\s\S]/gu)??[];function ae(t,n){if(t.length+n.length>Ae)return[[t,n]];let[s,e]=[ce(t),ce(n)],r=[],o=0,i=c=>{let l=s.slice(o,c).join("");l&&r.push([l,l])};for(let{oldStart:c,oldEnd:l,newStart:a,newEnd:f}of U(s,e,Be))i(c),r.push([s.slice(c,l).join(""),e.slice(a,f).join("")]),o=l;return i(s.length),r}var Le=3,L=new WeakMap;function fe(t){for(let e of t)e.diffs&&!L.has(e)&&L.set(e,_e(e));let n=[...W(t,e=>L.get(e)?.key??e).values()],s=n.filter(e=>e.length>1).map(e=>({tests:e,replacements:L.get(e[0])?.replacements}));return{lone:n.filter(e=>e.length===1).flat(),groups:s.sort((e,r)=>e.tests.length-r.tests.length)}}function _e({diffs:t=[],message:n,change:s,failsDifferently:e,legs:r}){let o=t.map(({patch:a})=>z(a).filter(f=>typeof f=="object"));if(t.length===0||o.some(a=>a.length===0)||t.some(a=>a.
shortened))return;let i=[s,e,r,t.every(a=>a.path)?"":n,[...new Set(t.map(({note:a,withheld:f})=>`${a} ${f}`))]],c=o.flat(),l=Ie(c);return{key:JSON.stringify([i,l??c]),replacements:l}}function Ie(t){let n=new Map;for(let{removed:s,added:e,remarks:r}of t){if(s.length!==e.length||r.length%2===1)return;for(let[o,i]of s.entries()){for(let c of ae(i,e[o]))c[0]!==c[1]&&n.set(JSON.stringify(c),c);if(n.size>Le)return}}return n.size>0?[...n.keys()].sort().map(s=>n.get(s)):void 0}var M=240,ue=60;function ge(t,n){let s=t.replace(/\n$/,"").split(`
`),e=s.every(l=>!/^[-+ ]/.test(l)||l.endsWith("\r"))?s.map(l=>l.replace(/\r$/,"")):s,r=[],o=0,i=l=>{let a=o;for(;e[o]?.startsWith(l);)o++;return e.slice(a,o)};for(;o<e.length&&r.length<n;){let l=i("-"),a=l.length>0?i("\\"):[],f=i("+");if(l.length+f.length===0){r.push(T(e[o++],M));continue}let u=Math.max(2,n-r.length),h=y=>u-Math.min(y.length,Math.floor(u/2));r.push(...pe(l,f,h(f),"removed"),...a.slice(0,1),...pe(f,l,h(l),"added"))}let c=e.slice(o);return c.some(l=>/^[-+\\]/.test(l))&&r.push(`\u2026 ${m(
c.length,"more line")}`),r.map(l=>T(I(l),M+10))}function pe(t,n,s,e){let r=t.slice(0,s).map((o,i)=>Ne(o,n[i]));return t.length>s?[...r,`\u2026 ${m(t.length-s,`more ${e} line`)}`]:r}function Ne(t,n){let s=t[0],e=t.slice(1),r=n?.slice(1)??"",o=e.trimEnd();if(o===r.trimEnd()&&e!==r&&(e=o+e.slice(o.length).replaceAll(" ","\xB7").replaceAll("	","\u2192")),e.length<M)return s+e;let i=0;for(;i<e.length&&e[i]===r[i];)i++;return T(s+(i>2*ue?`\u2026${e.slice(i-ue)}`:e),M)}function P(t,n){let s=t.split(`
`),e=Math.ceil(n/2),r=s.length-n;return(r>1?[...s.slice(0,e),`\u2026 ${m(r,"line")} left out`,...s.slice(e+r)]:s).flatMap(i=>T(I(T(i.replace(/\r$/,""),4*M)),4*M).match(/.{1,240}/gu)??[""])}var Pe={"&":"&amp;","<":"&lt;",">":"&gt;",'"':"&quot;"},ve=/[@$]|#\d|GH-\d|:\/\/|www\.|:[\w+-]+:|[0-9a-f]{7}/i,de=300;function _(t){return t.replace(/[&<>"]/g,n=>Pe[n])}function $(t,n=de){return`<code>${_(O(T(t,n)))}</code>`}function d(t,n=de){return O(T(t,n)).replace(/\S+/g,s=>ve.test(s)?`<code>${_(s)}</code>`:_(s))}function S(t,n){return n?`<a href="${_(n)}">${t}</a>`:t}function w(t,n){let s=t.join(`
`),e="```";for(;s.includes(e);)e+="`";return`${e}${n}
${s}
${e}`}function E(t,n,s=!1){return`<details${s?" open":""}><summary>${t}</summary>

${n}

</details>`}var v=10,Fe=2e3;function F({file:t,line:n},s){if(!t||!s)return;let e=t.toWellFormed().split("/").map(encodeURIComponent).join("/");return`${s}/${e}${n?`#L${n}`:""}`}function me(t){return ne(t).map(n=>` \xB7 <b>${d(n)}</b>`).join("")}function he(t,n){let s=ee(t),e=q(t.message),r=s&&!e.includes(s)?` (${S($(s),F(t,n))})`:"",o=()=>`<b>Problem:</b> ${d(e,1e3)}${r}`,i=t.message.trimStart().slice(e.length+1);return i?{brief:o,full:(c,l)=>E(o(),w(P(i,c),"text"),l)}:{brief:o}}function C(t,n){let s=r=>{let o=Q(
t);return`${S($(t.name),r)}${t.suite?` <i>${d(t.suite)}</i>`:""}${me(t)}${o?` \u2014 ${d(o)}`:""}`},e=()=>s(F(t,n));return!t.diffs?.length&&!t.reproduce&&N(t).length===0?{brief:e}:{brief:()=>s(void 0),full:(r,o)=>E(e(),$e(t,r),o)}}var Ce=5;function be(t,n){let{tests:s}=t,e=s[0],r=()=>se(t,i=>`<b>${i}</b>`,$)+me(e);return{brief:()=>`${r()}, such as ${$(e.name)}`,full:(i,c)=>{let l=s.slice(0,i*Ce).map(u=>$(j(u))),a=s.length>l.length?`<br>and ${g(s.length-l.length)} more, in report.html`:"",f=E(`Al\
l ${m(s.length,"test")}`,`<p>${l.join("<br>")}${a}</p>`);return E(r(),`<p>For example, ${S($(j(e)),F(e,n))}:</p>

${$e(e,i)}

${f}`,c)}}}function $e(t,n){let s=t.diffs??[],e=s.slice(0,v).flatMap(o=>{let i=Z(o,t);return[i&&`<p>${$(i)}</p>`,w(ge(o.patch,n),"diff")]});s.length>v&&e.push(`<p>${s.length-v} more diffs are in results.json.</p>`);let r=N(t).map(o=>w(P(o,n),"text")).join(`

`);return e.push(r&&s.length>0?E("Output",r):r),t.reproduce&&e.push(`<p><sub>Rerun: ${$(t.reproduce,Fe)}</sub></p>`),e.filter(Boolean).join(`

`)}var ye=[400,100,40,16,6],Ge=5,De=3,Xe=14,R=t=>Buffer.byteLength(t)+Xe;function ke(t,n,s){let e=(f,u)=>t[f]?.full?.(u,s&&f<Ge),r=[],o=0;for(let f of t){let u=`<li>${f.brief()}</li>`;if(o+R(u)>n)break;o+=R(u),r.push(u)}let i=f=>{let u=[],h=o,y=r.length;for(let k=0;k<y;k++){let x=e(k,f);h+=x?R(x)-R(r[k]):0;let A=k<De&&r.length<t.length&&R(x??"")<n/8;for(;A&&h>n&&y>k+1;)h-=R(r[--y]);if(h>n)break;u.push(x)}return{blocks:u,names:y}},c=i(ye[0]);for(let f of ye.slice(1)){if(c.blocks.length===t.length)break;
let u=i(f);(u.blocks.length>c.blocks.length||u.names>c.names)&&(c=u)}let l=r.slice(0,c.names).map((f,u)=>{let h=c.blocks[u];if(h)return`${h}

`;let y=u===0||c.blocks[u-1],k=u===c.names-1||c.blocks[u+1];return`${y?`<ul>
`:""}${f}
${k?`</ul>

`:""}`}),a=t.slice(c.blocks.length,c.names).filter(f=>f.full).length;return{text:l.join("").trimEnd(),briefOnly:a,omitted:t.length-c.names}}function Ee(t,n,s){let e=(l,a)=>`<tr>${a.map((f,u)=>`<${l} align="${u?"right":"left"}">${f}</${l}>`).join("")}</tr>`,r=[e("th",t)],o=Buffer.byteLength(r[0])+100;for(let l of n){let a=e("td",l);if(o+=Buffer.byteLength(a)+1,o>s)break;r.push(a)}let i=n.length+1-r.length,c=i>0?`
<p>${g(i)} more rows are in results.json.</p>`:"";return`<table>
${r.join(`
`)}
</table>${c}`}function Te(t){let n=new Map;for(let{suite:s="",status:e,durationMs:r=0}of t){let o=n.get(s);o||(o={passed:0,failed:0,todo:0,skipped:0,ms:0},n.set(s,o)),o[e]++,o.ms+=r}return[...n].sort(([,s],[,e])=>Math.sign(e.failed)-Math.sign(s.failed))}function G(t,n){let s=t.map(([e,r])=>[`${r.failed?"\u274C":"\u2705"} ${e?d(e):t.length>1?"(no suite)":"All tests"}`,...[r.passed,r.failed,r.todo,r.skipped].map(o=>o?g(o):""),r.ms?Y(r.ms):""]);return Ee(["Suite","Passed","Failed","Todo","Skipped",
"Time"],s,n)}function xe(t,n){return Ee(oe,t.map(s=>[d(j(s)),...ie(s)]),n)}var He=1024*1024,We=16*1024,ze=600,Ue=1500;function Lt(t,n={}){let s=Math.max(We,n.maxBytes??He),e=te(t),r=t.conclusion==="success"&&t.counts.failed+t.problems.length===0,o=p=>p.map(b=>C(b,n.sourceUrl)),i=(p,b)=>p.length>0?[{title:b,render:je=>B(o(p),je,!1,n)}]:[],c=t.baseline?.removed.map(p=>({...p,status:"skipped"}))??[],l=Te(t.tests),a=[...i(e.weakened,`\u26A0\uFE0F ${g(e.weakened.length)} newly skipped or todo`),...i(c,`\u26A0\uFE0F ${g(c.length)} removed`),...i(e.fixed,`${g(e.fixed.length)}\
 fixed`),...i(e.todoPassed,`${m(e.todoPassed.length,"todo test")} now passing: remove the mark`),...i(e.todo,`${g(e.todo.length)} todo`),...i(e.flaky,`${g(e.flaky.length)} flaky`),...i(e.skipped,`${g(e.skipped.length)} skipped`)];if(e.benches.length>0&&a.push({title:m(e.benches.length,"bench","benches"),render:p=>xe(e.benches,p)}),t.notes?.length){let p=t.notes.map(b=>({brief:()=>d(b,1e3)}));a.push({title:p.length===1?`Note: ${d(t.notes[0]??"",70)}`:m(p.length,"note"),render:b=>B(p,b,!1,n)})}n.compact&&
!r&&l.length>1&&a.push({title:m(l.length,"suite"),render:p=>G(l,p)});let f=s*(r?.7:.2)/Math.max(1,a.length),u=a.map(p=>p.render(f)),y=n.compact&&r&&a.length>1?[E(a.map(p=>p.title).join(" \xB7 "),a.map((p,b)=>`<p><b>${p.title}</b></p>

${u[b]}`).join(`

`))]:a.map((p,b)=>E(p.title,u[b])),k=t.problems.map(p=>he(p,n.sourceUrl)),x=[Ye(t,n),t.baseline?`<p>${d(J(t),500)}</p>`:"",B(k,s*(e.failed.length>0?.2:.45),!0,n)],A=[...y,n.compact||l.length===0?"":G(l,s*.1),qe(t,n.accept)],D=s-Buffer.byteLength([...x,...A].join(`

`))-8,X=e.stillFailing.length>0?Se(e.stillFailing,(e.failed.length>0?.25:1)*D-100,!1,n):"",H=X&&E(`${g(e.stillFailing.length)} still failing`,X,e.failed.length===0&&t.conclusion==="failure"),Oe=Se(e.failed,D-Buffer.byteLength(H),!0,n);return`${[...x,Oe,H,...A].filter(Boolean).join(`

`)}
`}function Se(t,n,s,e){let{lone:r,groups:o}=fe(t),i=B(o.map(l=>be(l,e.sourceUrl)),r.length>0?n*.4:n,s,e);return[B(r.map(l=>C(l,e.sourceUrl)),n-Buffer.byteLength(i),s,e),i].filter(Boolean).join(`

`)}function Ye(t,{commit:n,runUrl:s}){let e=t.counts.failed+t.problems.length>0,r=t.conclusion==="failure"?"\u274C":e?"\u26A0\uFE0F":"\u2705",o=[n&&$(n.slice(0,7)),s&&S("run",s)].filter(Boolean).join(" \xB7 ");return`<h3>${r} ${d(t.name,150)}: ${V(t)}${K(t)}${o&&` <sup><sub>${o}</sub></sup>`}</h3>`}function B(t,n,s,{compact:e,runUrl:r}){let{text:o,briefOnly:i,omitted:c}=ke(t,n-ze,s),l=[i>0&&`the details of ${g(i)} listed above`,c>0&&`${g(c)} more`].filter(Boolean);if(l.length===0)return o;let a=e?
`The ${S("job summary",r)} has more, and report.html in the run's artifact has all`:"report.html has all";return`${o}

<p><i>Left out for space: ${l.join(", and ")}. ${a}.</i></p>`.trimStart()}function qe(t,n){let{commands:s,snapshots:e,leftOut:r}=re(t,n),o=l=>{let a=0,f=l.map(O).filter(u=>(a+=Buffer.byteLength(u)+1,a<=Ue&&!u.includes("```")));return w([...f,...l.length>f.length?[`# ${g(l.length-f.length)} not shown: see report.html`]:[]],"sh")},i=s.slice(e>0?1:0),c=r&&d(r,600);return[i.length>0&&`<p><b>To accept</b> what no patch can hold, from the repository's root:</p>

${o(i)}`,e>0?`<p><b>To accept</b> ${m(e,"snapshot")}:${c&&`<br><sub>${c}</sub>`}</p>

${o(s.slice(0,1))}`:c&&`<p>No patch. ${c}</p>`].filter(Boolean).join(`

`)}import{createHash as Ve}from"node:crypto";import{deflateSync as Je}from"node:zlib";var Ke="0".repeat(40),Me="0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz!#$%&()*+-;<=>?@^_`{|}~",we=52;function*vt(t,n){for(let s of t){let e=s.before===void 0?void 0:n.get(s.before),r=n.get(s.after),[o,i]=["a","b"].map(u=>Qe(`${u}/${s.path}`)),c=`diff --git ${o} ${i}
${e?"":`new file mode 100644
`}index ${e?Re(e):Ke}..${Re(r)}
`,l=r.includes(0)||e?.includes(0),a=l?"":le(e?.toString("latin1")??"",r.toString("latin1")),f=l?Ze(r):a&&`--- ${e?o:"/dev/null"}
+++ ${i}
${a}`;yield Buffer.from(c+f,"latin1")}}function Re(t){return Ve("sha1").update(`blob ${t.length}\0`).update(t).digest("hex")}function Qe(t){return/^[\w./+-]+$/.test(t)?t:`"${Buffer.from(t).toString("latin1").replace(/[^ -~]|["\\]/g,s=>`\\${s.charCodeAt(0).toString(8).padStart(3,"0")}`)}"`}function Ze(t){let n=Je(t),s=["GIT binary patch",`literal ${t.length}`];for(let e=0;e<n.length;e+=we){let r=n.subarray(e,e+we),o=Buffer.concat([r],Math.ceil(r.length/4)*4),i=Me[9+r.length];for(let c=0;c<o.length;c+=
4){let l=o.readUInt32BE(c);for(let a=4;a>=0;a--)i+=Me[Math.floor(l/85**a)%85]}s.push(i)}return`${s.join(`
`)}

`}export{fe as a,ge as b,P as c,_ as d,w as e,He as f,Lt as g,vt as h,Re as i};
