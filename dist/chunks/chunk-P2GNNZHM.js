import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a as p,b as h,c as F,e as b,g as w}from"./chunk-TOPWEGAH.js";var st=200;function D({counts:t,problems:e}){return[e.length>0&&h(e.length,"problem"),t.failed>0&&`${p(t.failed)} failed`,`${p(t.passed)} passed${t.flaky>0?` (${p(t.flaky)} flaky)`:""}`,t.todo>0&&`${p(t.todo)} todo`,t.skipped>0&&`${p(t.skipped)} skipped`].filter(Boolean).join(", ")}function W({conclusion:t,counts:e,problems:n}){let s=e.failed===0&&n.length===0;return t==="success"?s?"":" \u2014 allowed by fail-on":s?" \u2014 red by fail-on":""}function Tt({name:t,suite:e}){return e?`${t} (${e})`:
t}function A({message:t}){return b(w(t??""),st)}function _(t){let{message:e,output:n}=t;return[e&&e.trim()!==A(t)&&!n?.includes(e)?e:void 0,n].filter(r=>!!r)}function X(t,e){let n=A(e);return[e.diffs?.length===1&&n.includes(t.path?.split("/").at(-1)??"")?void 0:t.path,n.includes(t.note??"")?void 0:t.note].filter(Boolean).join(": ")}function H({file:t,line:e}){return t?`${t}${e?`:${e}`:""}`:""}function U({tests:t}){let e={failed:[],todo:[],todoPassed:[],flaky:[],skipped:[]};for(let n of t)n.status!==
"passed"?e[n.status].push(n):n.todoPassed&&e.todoPassed.push(n),n.flaky&&e.flaky.push(n);return e}function Y(t){return[...new Set(t.flatMap(e=>e.acceptCommand??[]))]}var rt=/[\x00-\x08\x0b-\x1f\x7f-\x9f\u061c\u200b\u200e\u200f\u2028-\u202e\u2066-\u2069\ufeff\ufffe\uffff]/g;function L(t){return t.toWellFormed().replace(rt,e=>{let n=e.charCodeAt(0);return n<32?String.fromCharCode(9216+n):`\u2039U+${n.toString(16).toUpperCase().padStart(4,"0")}\u203A`})}function S(t){return L(t).replaceAll(`
`,"\u240A")}var R=240,z=60;function q(t,e){let n=t.replace(/\n$/,"").split(`
`),s=n.every(l=>!/^[-+ ]/.test(l)||l.endsWith("\r"))?n.map(l=>l.replace(/\r$/,"")):n,r=[],o=0,i=l=>{let d=o;for(;s[o]?.startsWith(l);)o++;return s.slice(d,o)};for(;o<s.length&&r.length<e;){let l=i("-"),d=l.length>0?i("\\"):[],f=i("+");if(l.length+f.length===0){r.push(b(s[o++],R));continue}let a=Math.max(2,e-r.length),m=$=>a-Math.min($.length,Math.floor(a/2));r.push(...V(l,f,m(f),"removed"),...d.slice(0,1),...V(f,l,m(l),"added"))}let c=s.slice(o);return c.some(l=>/^[-+\\]/.test(l))&&r.push(`\u2026 ${h(
c.length,"more line")}`),r.map(l=>b(L(l),R+10))}function V(t,e,n,s){let r=t.slice(0,n).map((o,i)=>ot(o,e[i]));return t.length>n?[...r,`\u2026 ${h(t.length-n,`more ${s} line`)}`]:r}function ot(t,e){let n=t[0],s=t.slice(1),r=e?.slice(1)??"",o=s.trimEnd();if(o===r.trimEnd()&&s!==r&&(s=o+s.slice(o.length).replaceAll(" ","\xB7").replaceAll("	","\u2192")),s.length<R)return n+s;let i=0;for(;i<s.length&&s[i]===r[i];)i++;return b(n+(i>2*z?`\u2026${s.slice(i-z)}`:s),R)}function v(t,e){let n=t.split(`
`),s=Math.ceil(e/2),r=n.length-e;return(r>1?[...n.slice(0,s),`\u2026 ${h(r,"line")} left out`,...n.slice(s+r)]:n).flatMap(i=>b(L(b(i.replace(/\r$/,""),4*R)),4*R).match(/.{1,240}/gu)??[""])}var it={"&":"&amp;","<":"&lt;",">":"&gt;",'"':"&quot;"},lt=/[@$]|#\d|GH-\d|:\/\/|www\.|:[\w+-]+:|[0-9a-f]{7}/i,G=300;function B(t){return t.replace(/[&<>"]/g,e=>it[e])}function T(t,e=G){return`<code>${B(S(b(t,e)))}</code>`}function y(t,e=G){return S(b(t,e)).replace(/\S+/g,n=>lt.test(n)?`<code>${B(n)}</code>`:B(n))}function M(t,e){return e?`<a href="${B(e)}">${t}</a>`:t}function O(t,e){let n=t.join(`
`),s="```";for(;n.includes(s);)s+="`";return`${s}${e}
${n}
${s}`}function E(t,e,n=!1){return`<details${n?" open":""}><summary>${t}</summary>

${e}

</details>`}var C=10,ct=2e3;function J({file:t,line:e},n){if(!t||!n)return;let s=t.toWellFormed().split("/").map(encodeURIComponent).join("/");return`${n}/${s}${e?`#L${e}`:""}`}function K(t,e){let n=H(t),s=w(t.message),r=n&&!s.includes(n)?` (${M(T(n),J(t,e))})`:"",o=()=>`<b>Problem:</b> ${y(s,1e3)}${r}`,i=t.message.trimStart().slice(s.length+1);return i?{brief:o,full:(c,l)=>E(o(),O(v(i,c),"text"),l)}:{brief:o}}function Q(t,e){let n=r=>{let o=A(t);return`${M(T(t.name),r)}${t.suite?` <i>${y(t.suite)}</i>`:""}${o?
` \u2014 ${y(o)}`:""}`},s=()=>n(J(t,e));return!t.diffs?.length&&!t.reproduce&&_(t).length===0?{brief:s}:{brief:()=>n(void 0),full:(r,o)=>E(s(),ft(t,r),o)}}function ft(t,e){let n=t.diffs??[],s=n.slice(0,C).flatMap(o=>{let i=X(o,t);return[i&&`<p>${T(i)}</p>`,O(q(o.patch,e),"diff")]});n.length>C&&s.push(`<p>${n.length-C} more diffs are in results.json.</p>`);let r=_(t).map(o=>O(v(o,e),"text")).join(`

`);return s.push(r&&n.length>0?E("Output",r):r),t.reproduce&&s.push(`<p><sub>Rerun: ${T(t.reproduce,ct)}</sub></p>`),s.filter(Boolean).join(`

`)}var Z=[400,100,40,16,6],at=5,ut=3,pt=14,j=t=>Buffer.byteLength(t)+pt;function tt(t,e,n){let s=(f,a)=>t[f]?.full?.(a,n&&f<at),r=[],o=0;for(let f of t){let a=`<li>${f.brief()}</li>`;if(o+j(a)>e)break;o+=j(a),r.push(a)}let i=f=>{let a=[],m=o,$=r.length;for(let g=0;g<$;g++){let k=s(g,f);m+=k?j(k)-j(r[g]):0;let I=g<ut&&r.length<t.length&&j(k??"")<e/8;for(;I&&m>e&&$>g+1;)m-=j(r[--$]);if(m>e)break;a.push(k)}return{blocks:a,names:$}},c=i(Z[0]);for(let f of Z.slice(1)){if(c.blocks.length===t.length)break;
let a=i(f);(a.blocks.length>c.blocks.length||a.names>c.names)&&(c=a)}let l=r.slice(0,c.names).map((f,a)=>{let m=c.blocks[a];if(m)return`${m}

`;let $=a===0||c.blocks[a-1],g=a===c.names-1||c.blocks[a+1];return`${$?`<ul>
`:""}${f}
${g?`</ul>

`:""}`}),d=t.slice(c.blocks.length,c.names).filter(f=>f.full).length;return{text:l.join("").trimEnd(),briefOnly:d,omitted:t.length-c.names}}function dt(t,e,n,s){let r=(d,f)=>`<tr>${f.map((a,m)=>`<${d} align="${m?"right":"left"}">${a}</${d}>`).join("")}</tr>`,o=[r("th",t)],i=Buffer.byteLength(o[0])+100;for(let d of e){let f=r("td",d);if(i+=Buffer.byteLength(f)+1,i>n)break;o.push(f)}let c=e.length+1-o.length,l=c>0?`
<p>${h(c,`more ${s}`)} in results.json.</p>`:"";return`<table>
${o.join(`
`)}
</table>${l}`}function et(t){let e=new Map;for(let{suite:n="",status:s,durationMs:r=0}of t){let o=e.get(n);o||(o={passed:0,failed:0,todo:0,skipped:0,ms:0},e.set(n,o)),o[s]++,o.ms+=r}return[...e].sort(([,n],[,s])=>Math.sign(s.failed)-Math.sign(n.failed))}function N(t,e){let n=t.map(([s,r])=>[`${r.failed?"\u274C":"\u2705"} ${s?y(s):t.length>1?"(no suite)":"All tests"}`,...[r.passed,r.failed,r.todo,r.skipped].map(o=>o?p(o):""),r.ms?F(r.ms):""]);return dt(["Suite","Passed","Failed","Todo","Skipped",
"Time"],n,e,"suite")}var mt=1024*1024,gt=16*1024,ht=600,bt=1500;function qt(t,e={}){let n=Math.max(gt,e.maxBytes??mt),s=U(t),r=t.conclusion==="success"&&s.failed.length+t.problems.length===0,o=u=>u.map(x=>Q(x,e.sourceUrl)),i=(u,x)=>u.length>0?[{title:x,render:nt=>P(o(u),nt,!1,e)}]:[],c=et(t.tests),l=[...i(s.todoPassed,`${h(s.todoPassed.length,"todo test")} now passing: remove the mark`),...i(s.todo,`${p(s.todo.length)} todo`),...i(s.flaky,`${p(s.flaky.length)} flaky`),...i(s.skipped,`${p(s.skipped.length)} skipped`)];
e.compact&&!r&&c.length>1&&l.push({title:h(c.length,"suite"),render:u=>N(c,u)});let d=n*(r?.7:.2)/Math.max(1,l.length),f=l.map(u=>u.render(d)),m=e.compact&&r&&l.length>1?[E(l.map(u=>u.title).join(" \xB7 "),l.map((u,x)=>`<p><b>${u.title}</b></p>

${f[x]}`).join(`

`))]:l.map((u,x)=>E(u.title,f[x])),$=t.problems.map(u=>K(u,e.sourceUrl)),g=[$t(t,e),P($,n*(s.failed.length>0?.2:.45),!0,e)],k=[yt(s.failed),...m,e.compact||c.length===0?"":N(c,n*.1)],I=n-Buffer.byteLength([...g,...k].join(`

`))-4;return`${[...g,P(o(s.failed),I,!0,e),...k].filter(Boolean).join(`

`)}
`}function $t(t,{commit:e,runUrl:n}){let s=t.counts.failed+t.problems.length>0,r=t.conclusion==="failure"?"\u274C":s?"\u26A0\uFE0F":"\u2705",o=[e&&T(e.slice(0,7)),n&&M("run",n)].filter(Boolean).join(" \xB7 ");return`<h3>${r} ${y(t.name,150)}: ${D(t)}${W(t)}${o&&` <sup><sub>${o}</sub></sup>`}</h3>`}function P(t,e,n,{compact:s,runUrl:r}){let{text:o,briefOnly:i,omitted:c}=tt(t,e-ht,n),l=[i>0&&`the details of ${p(i)} listed above`,c>0&&`${p(c)} more`].filter(Boolean);if(l.length===0)return o;let d=s?
`The ${M("job summary",r)} has more, and results.json has all`:"results.json has all";return`${o}

<p><i>Left out for space: ${l.join(", and ")}. ${d}.</i></p>`.trimStart()}function yt(t){let e=Y(t).map(S),n=0,s=e.filter(o=>(n+=Buffer.byteLength(o)+1,n<=bt&&!o.includes("```")));if(s.length===0)return"";let r=e.length>s.length?[`# and ${p(e.length-s.length)} more`]:[];return`**To accept** the new output, from the repository's root:

${O([...s,...r],"sh")}`}export{S as a,D as b,W as c,Tt as d,A as e,_ as f,X as g,H as h,U as i,Y as j,q as k,v as l,mt as m,qt as n};
