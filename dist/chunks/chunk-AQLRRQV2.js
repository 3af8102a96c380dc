import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{b as v,c as I,d as P,e as _,f,g as w,h as D,i as N,j as x,k as B,l as X,m as C,n as F,o as G,p as H,q as R,r as h,s as Y,u as K,v as U,w as q}from"./chunk-Z2HX2TCA.js";import{c as z}from"./chunk-N7MO5W5S.js";import{b as r}from"./chunk-BU7RRPAF.js";import{a as b,b as S,d as E,f as p,g as u}from"./chunk-SGO573YT.js";var te={bold:1,dim:2,red:31,green:32,yellow:33,cyan:36},y=200,a=2e3,oe=200,Q=40,se=10,A=10;function*he(e,{color:l,accept:o}){let t=(i,m)=>l&&m?`\x1B[${te[i]}m${m}\x1B[0m`:m,{report:n,notable:s,fresh:d,old:c,changes:g}=e,{todo:T,todoPassed:Z,flaky:ee,benches:L,weakened:ne}=s;L.length>0&&(yield`${de([C,...L.slice(0,a).map(ce)])}
`),yield*M(T,t("yellow","todo"),t),yield*M(ee,t("yellow","flaky"),t),n.changes&&g&&(g.files.length>0||n.reviewOnly)&&(yield`${t("bold",U(n.changes,g,h))}

`,yield*J(g,"snapshot",t("cyan","CHANGED"),t));for(let i of[d,c])yield*J(i,"test",t("red","FAIL"),t);for(let i of Z.slice(0,a))yield`${t("green","todo passed")} ${r(f(i))}: remove its mark

`;for(let i of ne.slice(0,a))yield`${t("yellow",x(i).join(", "))}: ${r(f(i))}
`;for(let i of n.baseline?.removed.slice(0,a)??[])yield`${t("yellow","removed")}: ${r(f(i))}
`;if(n.baseline&&(yield`${r(P(e))}

`),e.coverage){let{uncovered:i}=e.coverage,m=i.length>0?`
  never ran: ${r(E(i.map(X),20))}`:"";yield`${B(e.coverage)}${m}

`}for(let i of n.notes?.slice(0,a)??[])yield`${t("dim",`note: ${r(i)}`)}

`;for(let i of n.problems.slice(0,a)){let m=i.message.includes(p(i))?"":`${p(i)}: `;yield`${t("red","PROBLEM")} ${R(m+i.message,Q).join(`
  `)}

`}let{commands:$,leftOut:j}=z(e,o);if($.length>0){let i=$.length>A?[`# and ${b($.length-A)} more`]:[];yield`To accept the new output, from the repository's root:
${O([...$.slice(0,A).map(r),...i])}
`}j&&(yield`${t("dim",r(j))}

`);let k=n.conclusion==="success";yield`${t(k?"green":"red",`${k?"\u2713":"\u2717"} ${r(n.name)}: ${I(e)}${_(n)}`)}
`}function*J(e,l,o,t){let n=new Map(e.items.flatMap(c=>c.kind==="single"?[[c.tests[0],c]]:[]));yield*M([...n.keys()],o,t,c=>v(n.get(c)));let s=e.items.filter(c=>c.kind!=="single"),d=Math.max(0,s.length-y);for(let c of s.toSpliced(y/2,d))yield ie(c,l,o,t);d>0&&(yield`${S(d,"more change")} not shown. --reporter html has all.

`),e.unsorted>0&&(yield`${q(e)}

`)}function*M(e,l,o,t=n=>n.diffs??[]){for(let[n,s]of e.slice(0,a).entries()){let d=s.file===s.name?"":o("dim",r(p(s)));yield`${[l,o("bold",r(u(f(s),1e3))),d,V(s,o)].filter(Boolean).join(" ")}
`,n<y&&(yield`${O(W(s,t(s),o))}
`)}if(e.length>y){let n=e.length>a?`, and ${b(e.length-a)} are not listed`:"";yield`
${S(e.length-y,"test")} had no room for details${n}. --reporter json has all.

`}}function V(e,l){return l("yellow",r(x(e).map(o=>`[${o}]`).join(" ")))}function ie(e,l,o,t){let[n,...s]=e.tests,d=g=>E(g.map(T=>r(u(f(T),200))),se),c=e.kind==="batch"?[d(e.tests)]:[`${s.length>0?"for example":"in"} ${r(f(n))}:`,...W(n,e.kind==="cluster"?e.example:[],t),...e.kind==="cluster"?K(e,h):[],...s.length>0?[t("dim",`and ${d(s)}`)]:[]];return`${o} ${[t("bold",Y(e,l,h)),V(G(e.tests),t)].filter(Boolean).join(" ")}
${O(c)}
`}function W(e,l,o){let t=D(e),n=t[0]===e.message?[]:[r(w(e))].filter(Boolean);for(let s of t){let d=R(s,Q);n.push(...s===e.message?d:d.map(c=>o("dim",`\u2502 ${c}`)))}for(let s of l){let d=N(s,e);d&&n.push(o("bold",r(d))),n.push(...H(s.patch,oe).map(c=>le(c,o)))}return e.origin&&n.push(`raised at ${r(p(e.origin))}`),e.command&&e.status==="failed"&&n.push(o("dim",`ran: ${r(u(e.command,2e3))}`)),e.reproduce&&e.status==="failed"&&n.push(o("dim",`rerun: ${r(e.reproduce)}`)),n}var re={"-":"red","+":"\
green","@":"cyan","\u2026":"dim","\\":"dim"};function le(e,l){let o=re[e[0]??""];return o?l(o,e):e}function O(e){return e.map(l=>`  ${l}
`).join("")}function ce(e){return[r(u(f(e),100)),...F(e)]}function de(e){let l=(e[0]??[]).map((t,n)=>Math.max(...e.map(s=>s[n]?.length??0))),o=(t,n)=>t[n?"padStart":"padEnd"](l[n]??0);return e.map(t=>`${t.map(o).join("  ").trimEnd()}
`).join("")}export{he as a};
