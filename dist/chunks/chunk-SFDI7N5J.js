import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a as p,b,c as H,e as _,f as $,h as w}from"./chunk-CQPBFW4K.js";var ft=200;function W({counts:t,problems:e}){return[e.length>0&&b(e.length,"problem"),t.failed>0&&`${p(t.failed)} failed`,`${p(t.passed)} passed${t.flaky>0?` (${p(t.flaky)} flaky)`:""}`,t.todo>0&&`${p(t.todo)} todo`,t.skipped>0&&`${p(t.skipped)} skipped`].filter(Boolean).join(", ")}function X({conclusion:t,counts:e,problems:n}){let s=e.failed===0&&n.length===0;return t==="success"?s?"":" \u2014 allowed by fail-on":s?" \u2014 red by fail-on":""}function U({name:t,suite:e}){return e&&e!==t?`${t} (${e}\
)`:t}function A({message:t}){return $(w(t??""),ft)}function v(t){let{message:e,output:n}=t,s=e&&e.trim()!==A(t)&&!n?.includes(e),r=t.line&&!n?.includes(`
`)&&n?.endsWith(":")&&n.includes(`${C(t).split("/").at(-1)}:`);return[s?e:void 0,r?void 0:n].filter(o=>!!o)}function Y(t,e){let n=A(e);return[e.diffs?.length===1&&n.includes(t.path?.split("/").at(-1)??"")?void 0:t.path,n.includes(t.note??"")?void 0:t.note].filter(Boolean).join(": ")}function C({file:t,line:e}){return t?`${t}${e?`:${e}`:""}`:""}function z({tests:t}){let e={failed:[],todo:[],todoPassed:[],flaky:[],skipped:[],benches:[]};for(let n of t)n.status!=="passed"?e[n.status].push(n):n.todoPassed&&
e.todoPassed.push(n),n.bench&&e.benches.push(n),n.flaky&&e.flaky.push(n);return e}function G(t){return[...new Set(t.flatMap(e=>e.acceptCommand??[]))]}var V=["Bench","Time","\xB1","Throughput"];function q({bench:t}){return t?[_(t.ns),_(t.deviationNs),t.mbPerSecond?`${p(t.mbPerSecond)} MB/s`:""]:[]}var ut=/[\x00-\x08\x0b-\x1f\x7f-\x9f\u061c\u200b\u200e\u200f\u2028-\u202e\u2066-\u2069\ufeff\ufffe\uffff]/g;function B(t){return t.toWellFormed().replace(ut,e=>{let n=e.charCodeAt(0);return n<32?String.fromCharCode(9216+n):`\u2039U+${n.toString(16).toUpperCase().padStart(4,"0")}\u203A`})}function j(t){return B(t).replaceAll(`
`,"\u240A")}var R=240,J=60;function Q(t,e){let n=t.replace(/\n$/,"").split(`
`),s=n.every(i=>!/^[-+ ]/.test(i)||i.endsWith("\r"))?n.map(i=>i.replace(/\r$/,"")):n,r=[],o=0,l=i=>{let d=o;for(;s[o]?.startsWith(i);)o++;return s.slice(d,o)};for(;o<s.length&&r.length<e;){let i=l("-"),d=i.length>0?l("\\"):[],u=l("+");if(i.length+u.length===0){r.push($(s[o++],R));continue}let f=Math.max(2,e-r.length),m=y=>f-Math.min(y.length,Math.floor(f/2));r.push(...K(i,u,m(u),"removed"),...d.slice(0,1),...K(u,i,m(i),"added"))}let c=s.slice(o);return c.some(i=>/^[-+\\]/.test(i))&&r.push(`\u2026 ${b(
c.length,"more line")}`),r.map(i=>$(B(i),R+10))}function K(t,e,n,s){let r=t.slice(0,n).map((o,l)=>at(o,e[l]));return t.length>n?[...r,`\u2026 ${b(t.length-n,`more ${s} line`)}`]:r}function at(t,e){let n=t[0],s=t.slice(1),r=e?.slice(1)??"",o=s.trimEnd();if(o===r.trimEnd()&&s!==r&&(s=o+s.slice(o.length).replaceAll(" ","\xB7").replaceAll("	","\u2192")),s.length<R)return n+s;let l=0;for(;l<s.length&&s[l]===r[l];)l++;return $(n+(l>2*J?`\u2026${s.slice(l-J)}`:s),R)}function P(t,e){let n=t.split(`
`),s=Math.ceil(e/2),r=n.length-e;return(r>1?[...n.slice(0,s),`\u2026 ${b(r,"line")} left out`,...n.slice(s+r)]:n).flatMap(l=>$(B($(l.replace(/\r$/,""),4*R)),4*R).match(/.{1,240}/gu)??[""])}var pt={"&":"&amp;","<":"&lt;",">":"&gt;",'"':"&quot;"},dt=/[@$]|#\d|GH-\d|:\/\/|www\.|:[\w+-]+:|[0-9a-f]{7}/i,Z=300;function L(t){return t.replace(/[&<>"]/g,e=>pt[e])}function T(t,e=Z){return`<code>${L(j($(t,e)))}</code>`}function x(t,e=Z){return j($(t,e)).replace(/\S+/g,n=>dt.test(n)?`<code>${L(n)}</code>`:L(n))}function M(t,e){return e?`<a href="${L(e)}">${t}</a>`:t}function O(t,e){let n=t.join(`
`),s="```";for(;n.includes(s);)s+="`";return`${s}${e}
${n}
${s}`}function E(t,e,n=!1){return`<details${n?" open":""}><summary>${t}</summary>

${e}

</details>`}var F=10,mt=2e3;function tt({file:t,line:e},n){if(!t||!n)return;let s=t.toWellFormed().split("/").map(encodeURIComponent).join("/");return`${n}/${s}${e?`#L${e}`:""}`}function et(t,e){let n=C(t),s=w(t.message),r=n&&!s.includes(n)?` (${M(T(n),tt(t,e))})`:"",o=()=>`<b>Problem:</b> ${x(s,1e3)}${r}`,l=t.message.trimStart().slice(s.length+1);return l?{brief:o,full:(c,i)=>E(o(),O(P(l,c),"text"),i)}:{brief:o}}function nt(t,e){let n=r=>{let o=A(t);return`${M(T(t.name),r)}${t.suite?` <i>${x(t.suite)}</i>`:
""}${o?` \u2014 ${x(o)}`:""}`},s=()=>n(tt(t,e));return!t.diffs?.length&&!t.reproduce&&v(t).length===0?{brief:s}:{brief:()=>n(void 0),full:(r,o)=>E(s(),gt(t,r),o)}}function gt(t,e){let n=t.diffs??[],s=n.slice(0,F).flatMap(o=>{let l=Y(o,t);return[l&&`<p>${T(l)}</p>`,O(Q(o.patch,e),"diff")]});n.length>F&&s.push(`<p>${n.length-F} more diffs are in results.json.</p>`);let r=v(t).map(o=>O(P(o,e),"text")).join(`

`);return s.push(r&&n.length>0?E("Output",r):r),t.reproduce&&s.push(`<p><sub>Rerun: ${T(t.reproduce,mt)}</sub></p>`),s.filter(Boolean).join(`

`)}var st=[400,100,40,16,6],ht=5,bt=3,$t=14,S=t=>Buffer.byteLength(t)+$t;function rt(t,e,n){let s=(u,f)=>t[u]?.full?.(f,n&&u<ht),r=[],o=0;for(let u of t){let f=`<li>${u.brief()}</li>`;if(o+S(f)>e)break;o+=S(f),r.push(f)}let l=u=>{let f=[],m=o,y=r.length;for(let g=0;g<y;g++){let k=s(g,u);m+=k?S(k)-S(r[g]):0;let N=g<bt&&r.length<t.length&&S(k??"")<e/8;for(;N&&m>e&&y>g+1;)m-=S(r[--y]);if(m>e)break;f.push(k)}return{blocks:f,names:y}},c=l(st[0]);for(let u of st.slice(1)){if(c.blocks.length===t.length)break;
let f=l(u);(f.blocks.length>c.blocks.length||f.names>c.names)&&(c=f)}let i=r.slice(0,c.names).map((u,f)=>{let m=c.blocks[f];if(m)return`${m}

`;let y=f===0||c.blocks[f-1],g=f===c.names-1||c.blocks[f+1];return`${y?`<ul>
`:""}${u}
${g?`</ul>

`:""}`}),d=t.slice(c.blocks.length,c.names).filter(u=>u.full).length;return{text:i.join("").trimEnd(),briefOnly:d,omitted:t.length-c.names}}function ot(t,e,n){let s=(i,d)=>`<tr>${d.map((u,f)=>`<${i} align="${f?"right":"left"}">${u}</${i}>`).join("")}</tr>`,r=[s("th",t)],o=Buffer.byteLength(r[0])+100;for(let i of e){let d=s("td",i);if(o+=Buffer.byteLength(d)+1,o>n)break;r.push(d)}let l=e.length+1-r.length,c=l>0?`
<p>${p(l)} more rows are in results.json.</p>`:"";return`<table>
${r.join(`
`)}
</table>${c}`}function it(t){let e=new Map;for(let{suite:n="",status:s,durationMs:r=0}of t){let o=e.get(n);o||(o={passed:0,failed:0,todo:0,skipped:0,ms:0},e.set(n,o)),o[s]++,o.ms+=r}return[...e].sort(([,n],[,s])=>Math.sign(s.failed)-Math.sign(n.failed))}function D(t,e){let n=t.map(([s,r])=>[`${r.failed?"\u274C":"\u2705"} ${s?x(s):t.length>1?"(no suite)":"All tests"}`,...[r.passed,r.failed,r.todo,r.skipped].map(o=>o?p(o):""),r.ms?H(r.ms):""]);return ot(["Suite","Passed","Failed","Todo","Skipped",
"Time"],n,e)}function lt(t,e){return ot(V,t.map(n=>[x(U(n)),...q(n)]),e)}var yt=1024*1024,xt=16*1024,kt=600,Tt=1500;function Zt(t,e={}){let n=Math.max(xt,e.maxBytes??yt),s=z(t),r=t.conclusion==="success"&&s.failed.length+t.problems.length===0,o=a=>a.map(h=>nt(h,e.sourceUrl)),l=(a,h)=>a.length>0?[{title:h,render:ct=>I(o(a),ct,!1,e)}]:[],c=it(t.tests),i=[...l(s.todoPassed,`${b(s.todoPassed.length,"todo test")} now passing: remove the mark`),...l(s.todo,`${p(s.todo.length)} todo`),...l(s.flaky,`${p(s.flaky.length)} flaky`),...l(s.skipped,`${p(s.skipped.length)} skipped`)];
if(s.benches.length>0&&i.push({title:b(s.benches.length,"bench","benches"),render:a=>lt(s.benches,a)}),t.notes?.length){let a=t.notes.map(h=>({brief:()=>x(h,1e3)}));i.push({title:b(a.length,"note"),render:h=>I(a,h,!1,e)})}e.compact&&!r&&c.length>1&&i.push({title:b(c.length,"suite"),render:a=>D(c,a)});let d=n*(r?.7:.2)/Math.max(1,i.length),u=i.map(a=>a.render(d)),m=e.compact&&r&&i.length>1?[E(i.map(a=>a.title).join(" \xB7 "),i.map((a,h)=>`<p><b>${a.title}</b></p>

${u[h]}`).join(`

`))]:i.map((a,h)=>E(a.title,u[h])),y=t.problems.map(a=>et(a,e.sourceUrl)),g=[Et(t,e),I(y,n*(s.failed.length>0?.2:.45),!0,e)],k=[Rt(s.failed),...m,e.compact||c.length===0?"":D(c,n*.1)],N=n-Buffer.byteLength([...g,...k].join(`

`))-4;return`${[...g,I(o(s.failed),N,!0,e),...k].filter(Boolean).join(`

`)}
`}function Et(t,{commit:e,runUrl:n}){let s=t.counts.failed+t.problems.length>0,r=t.conclusion==="failure"?"\u274C":s?"\u26A0\uFE0F":"\u2705",o=[e&&T(e.slice(0,7)),n&&M("run",n)].filter(Boolean).join(" \xB7 ");return`<h3>${r} ${x(t.name,150)}: ${W(t)}${X(t)}${o&&` <sup><sub>${o}</sub></sup>`}</h3>`}function I(t,e,n,{compact:s,runUrl:r}){let{text:o,briefOnly:l,omitted:c}=rt(t,e-kt,n),i=[l>0&&`the details of ${p(l)} listed above`,c>0&&`${p(c)} more`].filter(Boolean);if(i.length===0)return o;let d=s?
`The ${M("job summary",r)} has more, and results.json has all`:"results.json has all";return`${o}

<p><i>Left out for space: ${i.join(", and ")}. ${d}.</i></p>`.trimStart()}function Rt(t){let e=G(t).map(j),n=0,s=e.filter(o=>(n+=Buffer.byteLength(o)+1,n<=Tt&&!o.includes("```")));if(s.length===0)return"";let r=e.length>s.length?[`# and ${p(e.length-s.length)} more`]:[];return`**To accept** the new output, from the repository's root:

${O([...s,...r],"sh")}`}export{B as a,j as b,W as c,X as d,U as e,A as f,v as g,Y as h,C as i,z as j,G as k,V as l,q as m,Q as n,P as o,yt as p,Zt as q};
