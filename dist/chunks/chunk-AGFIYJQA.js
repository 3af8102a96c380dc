import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a as I,b as S}from"./chunk-7XNJJ4VJ.js";import{a as p,b,c as H,e as N,f as $,h as w}from"./chunk-CQPBFW4K.js";var at=200;function W({counts:t,problems:e}){return[e.length>0&&b(e.length,"problem"),t.failed>0&&`${p(t.failed)} failed`,`${p(t.passed)} passed${t.flaky>0?` (${p(t.flaky)} flaky)`:""}`,t.todo>0&&`${p(t.todo)} todo`,t.skipped>0&&`${p(t.skipped)} skipped`].filter(Boolean).join(", ")}function X({conclusion:t,counts:e,problems:n}){let s=e.failed===0&&n.length===0;return t==="success"?s?"":" \u2014 allowed by fail-on":s?" \u2014 red by fail-on":""}function Y({name:t,suite:e}){return e&&e!==t?`${t} (${e}\
)`:t}function A({message:t}){return $(w(t??""),at)}function P(t){let{message:e,output:n}=t,s=e&&e.trim()!==A(t)&&!n?.includes(e),r=t.line&&!n?.includes(`
`)&&n?.endsWith(":")&&n.includes(`${v(t).split("/").at(-1)}:`);return[s?e:void 0,r?void 0:n].filter(o=>!!o)}function z(t,e){let n=A(e);return[e.diffs?.length===1&&n.includes(t.path?.split("/").at(-1)??"")?void 0:t.path,n.includes(t.note??"")?void 0:t.note].filter(Boolean).join(": ")}function v({file:t,line:e}){return t?`${t}${e?`:${e}`:""}`:""}function G({tests:t}){let e={failed:[],todo:[],todoPassed:[],flaky:[],skipped:[],benches:[]};for(let n of t)n.status!=="passed"?e[n.status].push(n):n.todoPassed&&
e.todoPassed.push(n),n.bench&&e.benches.push(n),n.flaky&&e.flaky.push(n);return e}function U(t){return[...new Set(t.flatMap(e=>e.acceptCommand??[]))]}var V=["Bench","Time","\xB1","Throughput"];function q({bench:t}){return t?[N(t.ns),N(t.deviationNs),t.mbPerSecond?`${p(t.mbPerSecond)} MB/s`:""]:[]}var R=240,J=60;function Q(t,e){let n=t.replace(/\n$/,"").split(`
`),s=n.every(i=>!/^[-+ ]/.test(i)||i.endsWith("\r"))?n.map(i=>i.replace(/\r$/,"")):n,r=[],o=0,l=i=>{let d=o;for(;s[o]?.startsWith(i);)o++;return s.slice(d,o)};for(;o<s.length&&r.length<e;){let i=l("-"),d=i.length>0?l("\\"):[],f=l("+");if(i.length+f.length===0){r.push($(s[o++],R));continue}let a=Math.max(2,e-r.length),m=y=>a-Math.min(y.length,Math.floor(a/2));r.push(...K(i,f,m(f),"removed"),...d.slice(0,1),...K(f,i,m(i),"added"))}let c=s.slice(o);return c.some(i=>/^[-+\\]/.test(i))&&r.push(`\u2026 ${b(
c.length,"more line")}`),r.map(i=>$(I(i),R+10))}function K(t,e,n,s){let r=t.slice(0,n).map((o,l)=>ft(o,e[l]));return t.length>n?[...r,`\u2026 ${b(t.length-n,`more ${s} line`)}`]:r}function ft(t,e){let n=t[0],s=t.slice(1),r=e?.slice(1)??"",o=s.trimEnd();if(o===r.trimEnd()&&s!==r&&(s=o+s.slice(o.length).replaceAll(" ","\xB7").replaceAll("	","\u2192")),s.length<R)return n+s;let l=0;for(;l<s.length&&s[l]===r[l];)l++;return $(n+(l>2*J?`\u2026${s.slice(l-J)}`:s),R)}function F(t,e){let n=t.split(`
`),s=Math.ceil(e/2),r=n.length-e;return(r>1?[...n.slice(0,s),`\u2026 ${b(r,"line")} left out`,...n.slice(s+r)]:n).flatMap(l=>$(I($(l.replace(/\r$/,""),4*R)),4*R).match(/.{1,240}/gu)??[""])}var ut={"&":"&amp;","<":"&lt;",">":"&gt;",'"':"&quot;"},pt=/[@$]|#\d|GH-\d|:\/\/|www\.|:[\w+-]+:|[0-9a-f]{7}/i,Z=300;function B(t){return t.replace(/[&<>"]/g,e=>ut[e])}function E(t,e=Z){return`<code>${B(S($(t,e)))}</code>`}function k(t,e=Z){return S($(t,e)).replace(/\S+/g,n=>pt.test(n)?`<code>${B(n)}</code>`:B(n))}function M(t,e){return e?`<a href="${B(e)}">${t}</a>`:t}function O(t,e){let n=t.join(`
`),s="```";for(;n.includes(s);)s+="`";return`${s}${e}
${n}
${s}`}function x(t,e,n=!1){return`<details${n?" open":""}><summary>${t}</summary>

${e}

</details>`}var C=10,dt=2e3;function tt({file:t,line:e},n){if(!t||!n)return;let s=t.toWellFormed().split("/").map(encodeURIComponent).join("/");return`${n}/${s}${e?`#L${e}`:""}`}function et(t,e){let n=v(t),s=w(t.message),r=n&&!s.includes(n)?` (${M(E(n),tt(t,e))})`:"",o=()=>`<b>Problem:</b> ${k(s,1e3)}${r}`,l=t.message.trimStart().slice(s.length+1);return l?{brief:o,full:(c,i)=>x(o(),O(F(l,c),"text"),i)}:{brief:o}}function nt(t,e){let n=r=>{let o=A(t);return`${M(E(t.name),r)}${t.suite?` <i>${k(t.suite)}</i>`:
""}${o?` \u2014 ${k(o)}`:""}`},s=()=>n(tt(t,e));return!t.diffs?.length&&!t.reproduce&&P(t).length===0?{brief:s}:{brief:()=>n(void 0),full:(r,o)=>x(s(),mt(t,r),o)}}function mt(t,e){let n=t.diffs??[],s=n.slice(0,C).flatMap(o=>{let l=z(o,t);return[l&&`<p>${E(l)}</p>`,O(Q(o.patch,e),"diff")]});n.length>C&&s.push(`<p>${n.length-C} more diffs are in results.json.</p>`);let r=P(t).map(o=>O(F(o,e),"text")).join(`

`);return s.push(r&&n.length>0?x("Output",r):r),t.reproduce&&s.push(`<p><sub>Rerun: ${E(t.reproduce,dt)}</sub></p>`),s.filter(Boolean).join(`

`)}var st=[400,100,40,16,6],gt=5,ht=3,bt=14,j=t=>Buffer.byteLength(t)+bt;function rt(t,e,n){let s=(f,a)=>t[f]?.full?.(a,n&&f<gt),r=[],o=0;for(let f of t){let a=`<li>${f.brief()}</li>`;if(o+j(a)>e)break;o+=j(a),r.push(a)}let l=f=>{let a=[],m=o,y=r.length;for(let g=0;g<y;g++){let T=s(g,f);m+=T?j(T)-j(r[g]):0;let _=g<ht&&r.length<t.length&&j(T??"")<e/8;for(;_&&m>e&&y>g+1;)m-=j(r[--y]);if(m>e)break;a.push(T)}return{blocks:a,names:y}},c=l(st[0]);for(let f of st.slice(1)){if(c.blocks.length===t.length)break;
let a=l(f);(a.blocks.length>c.blocks.length||a.names>c.names)&&(c=a)}let i=r.slice(0,c.names).map((f,a)=>{let m=c.blocks[a];if(m)return`${m}

`;let y=a===0||c.blocks[a-1],g=a===c.names-1||c.blocks[a+1];return`${y?`<ul>
`:""}${f}
${g?`</ul>

`:""}`}),d=t.slice(c.blocks.length,c.names).filter(f=>f.full).length;return{text:i.join("").trimEnd(),briefOnly:d,omitted:t.length-c.names}}function ot(t,e,n){let s=(i,d)=>`<tr>${d.map((f,a)=>`<${i} align="${a?"right":"left"}">${f}</${i}>`).join("")}</tr>`,r=[s("th",t)],o=Buffer.byteLength(r[0])+100;for(let i of e){let d=s("td",i);if(o+=Buffer.byteLength(d)+1,o>n)break;r.push(d)}let l=e.length+1-r.length,c=l>0?`
<p>${p(l)} more rows are in results.json.</p>`:"";return`<table>
${r.join(`
`)}
</table>${c}`}function it(t){let e=new Map;for(let{suite:n="",status:s,durationMs:r=0}of t){let o=e.get(n);o||(o={passed:0,failed:0,todo:0,skipped:0,ms:0},e.set(n,o)),o[s]++,o.ms+=r}return[...e].sort(([,n],[,s])=>Math.sign(s.failed)-Math.sign(n.failed))}function D(t,e){let n=t.map(([s,r])=>[`${r.failed?"\u274C":"\u2705"} ${s?k(s):t.length>1?"(no suite)":"All tests"}`,...[r.passed,r.failed,r.todo,r.skipped].map(o=>o?p(o):""),r.ms?H(r.ms):""]);return ot(["Suite","Passed","Failed","Todo","Skipped",
"Time"],n,e)}function lt(t,e){return ot(V,t.map(n=>[k(Y(n)),...q(n)]),e)}var $t=1024*1024,yt=16*1024,kt=600,Tt=1500;function Kt(t,e={}){let n=Math.max(yt,e.maxBytes??$t),s=G(t),r=t.conclusion==="success"&&s.failed.length+t.problems.length===0,o=u=>u.map(h=>nt(h,e.sourceUrl)),l=(u,h)=>u.length>0?[{title:h,render:ct=>L(o(u),ct,!1,e)}]:[],c=it(t.tests),i=[...l(s.todoPassed,`${b(s.todoPassed.length,"todo test")} now passing: remove the mark`),...l(s.todo,`${p(s.todo.length)} todo`),...l(s.flaky,`${p(s.flaky.length)} flaky`),...l(s.skipped,`${p(s.skipped.length)} skipped`)];
if(s.benches.length>0&&i.push({title:b(s.benches.length,"bench","benches"),render:u=>lt(s.benches,u)}),t.notes?.length){let u=t.notes.map(h=>({brief:()=>k(h,1e3)}));i.push({title:b(u.length,"note"),render:h=>L(u,h,!1,e)})}e.compact&&!r&&c.length>1&&i.push({title:b(c.length,"suite"),render:u=>D(c,u)});let d=n*(r?.7:.2)/Math.max(1,i.length),f=i.map(u=>u.render(d)),m=e.compact&&r&&i.length>1?[x(i.map(u=>u.title).join(" \xB7 "),i.map((u,h)=>`<p><b>${u.title}</b></p>

${f[h]}`).join(`

`))]:i.map((u,h)=>x(u.title,f[h])),y=t.problems.map(u=>et(u,e.sourceUrl)),g=[Et(t,e),L(y,n*(s.failed.length>0?.2:.45),!0,e)],T=[xt(s.failed),...m,e.compact||c.length===0?"":D(c,n*.1)],_=n-Buffer.byteLength([...g,...T].join(`

`))-4;return`${[...g,L(o(s.failed),_,!0,e),...T].filter(Boolean).join(`

`)}
`}function Et(t,{commit:e,runUrl:n}){let s=t.counts.failed+t.problems.length>0,r=t.conclusion==="failure"?"\u274C":s?"\u26A0\uFE0F":"\u2705",o=[e&&E(e.slice(0,7)),n&&M("run",n)].filter(Boolean).join(" \xB7 ");return`<h3>${r} ${k(t.name,150)}: ${W(t)}${X(t)}${o&&` <sup><sub>${o}</sub></sup>`}</h3>`}function L(t,e,n,{compact:s,runUrl:r}){let{text:o,briefOnly:l,omitted:c}=rt(t,e-kt,n),i=[l>0&&`the details of ${p(l)} listed above`,c>0&&`${p(c)} more`].filter(Boolean);if(i.length===0)return o;let d=s?
`The ${M("job summary",r)} has more, and results.json has all`:"results.json has all";return`${o}

<p><i>Left out for space: ${i.join(", and ")}. ${d}.</i></p>`.trimStart()}function xt(t){let e=U(t).map(S),n=0,s=e.filter(o=>(n+=Buffer.byteLength(o)+1,n<=Tt&&!o.includes("```")));if(s.length===0)return"";let r=e.length>s.length?[`# and ${p(e.length-s.length)} more`]:[];return`**To accept** the new output, from the repository's root:

${O([...s,...r],"sh")}`}export{W as a,X as b,Y as c,A as d,P as e,z as f,v as g,G as h,U as i,V as j,q as k,Q as l,F as m,$t as n,Kt as o};
