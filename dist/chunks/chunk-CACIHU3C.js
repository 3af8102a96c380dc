import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{A as T,D as le,E as ce,F as fe,G as B,J as ae,M as C,N as me,a as X,b as q,d as J,e as Q,f as V,g,h as N,k as W,l as Z,m as P,n as ee,o as te,p as ne,q as oe,r as re,s as h,t as y,w as ie,x as se,y as R}from"./chunk-A25WCH6L.js";import{c as de}from"./chunk-X3PZIQEH.js";import{b as s}from"./chunk-4YDPAQEM.js";import{a as O,b as w,d as S,f as p,g as $}from"./chunk-SGO573YT.js";var ue={bold:1,dim:2,red:31,green:32,yellow:33,cyan:36};function pe(e){return(o,n)=>e&&n?`\x1B[${ue[o]}m${n}\x1B[0m`:n}var he={"-":"red","+":"green","@":"cyan","\u2026":"dim","\\":"dim"};function _(e,o){let n=he[e[0]??""];return n?o(n,e):e}function x(e){return e.map(o=>`  ${o}
`).join("")}var b=200,m=2e3,E=40,ye=200,$e=6;function v(e,o){let n=e.file===e.name?"":o("dim",s(p(e)));return[o("bold",s($(g(e),1e3))),n,H(e,o)].filter(Boolean).join(" ")}function*G(e,o,n){for(let[t,r]of e.slice(0,m).entries())yield`${o} ${v(r,n)}
`,t<b&&(yield`${x(L(r,r.diffs??[],n))}
`);yield*U(e.length-b,e.length-m,"test")}function H(e,o){let n=P(e).map(t=>`[${t}]`);return o("yellow",s(n.join(" ")))}function*U(e,o,n){if(e<=0)return;let t=o>0?`, and ${O(o)} are not listed`:"";yield`
${w(e,n)} had no room for details${t}. --reporter json has all.

`}function L(e,o,n){let{shown:t,aside:r}=W(e,!1),i=t[0]===e.message?[]:[s(N(e))].filter(Boolean),f=(l,d)=>T(l,d).map(a=>n("dim",`\u2502 ${a}`));for(let l of t)i.push(...l===e.message?T(l,E):f(l,E));r&&i.push(n("dim",`${r.title}:`),...r.texts.flatMap(l=>f(l,$e)));for(let l of o){let d=Z(l,e);d&&i.push(n("bold",s(d))),i.push(...R(l.patch,ye).map(a=>_(a,n)))}return e.origin&&i.push(`raised at ${s(p(e.origin))}`),e.command&&e.status==="failed"&&i.push(n("dim",`ran: ${s($(e.command,2e3))}`)),e.reproduce&&
e.status==="failed"&&i.push(n("dim",`rerun: ${s(e.reproduce)}`)),i}var A=10;function*F(e,o,n,t){let{items:r,exceptions:i,isFew:f}=e;f||(yield Te(e,o,t));for(let a of i.slice(0,b))yield xe(a,t);i.length>b&&(yield`${w(i.length-b,"more exception")} had no room. report.html has all.

`);let[l,d]=[ge(r,m),ge(r,b)];for(let a of r.filter(u=>l.has(u)))yield`${n} ${be(a,o,f,t)}
`,d.has(a)&&(yield`${x(Ee(a,t))}
`);yield*U(r.length-d.size,r.length-l.size,"change"),B(e)&&(yield`${B(e)}

`)}function ge(e,o){let n=e.filter(r=>!C(r)),t=e.filter(C).slice(0,Math.max(o/2,o-n.length));return new Set([...t,...n.slice(0,o-t.length)])}function Te(e,o,n){let t=o==="test"?"Tests":"Snapshots",r=(f,l)=>`${f.padStart(t.length+2)}  ${l}
`,i=me(e).map(f=>{let{title:l,tests:d,exceptions:a,source:u}=f,j=f.isOdd?n("yellow","Check: "):"",I=u?`likely from ${s(p(u))}`:"",k=[j+y(l,h),n("yellow",a),n("dim",I)];return r(d,k.filter(Boolean).join(" \xB7 "))});return`${n("bold",r(t,"Change").trimEnd())}
${i.join("")}
`}function xe(e,o){let n=e.kind==="missed"?[...T(se(e).join(`
`),E),o("dim",s(S(e.places.map(p),A)))]:L(e.edit.place.test,X(e),o);return`${o("yellow","EXCEPTION")} ${o("bold",y(ie(e),h))}
${x(n)}
`}function be(e,o,n,t){let r=e.tests[0];if(e.kind==="single"&&n)return v(r,t);if(e.kind==="cause"&&e.tests.length===1){let f=e.what==="crash"||e.what==="missing tool";return v(r,t)+(f?` \u2014 ${y(ce(e),h)}`:"")}return[t("bold",y(le(e,o),h)),H(re(e.tests),t)].filter(Boolean).join(" ")}function Ee(e,o){let[n,...t]=e.tests,r=i=>s($(g(i),200));if(e.kind==="batch"){let i=e.sheets.slice(0,A).flatMap(({test:f,diff:l})=>{let d=e.what==="added"?R(l.patch,E):[],a=e.what==="renamed"?` ${s(N(f))}`:"";return[
r(f)+a,...d.map(u=>_(u,o))]});return e.sheets.length>A?[...i,`and ${O(e.sheets.length-A)} more`]:i}return e.kind==="single"||e.kind==="cause"&&t.length===0?L(n,q(e),o):[`${t.length>0?"for example":"in"} ${r(n)}:`,...L(n,X(e),o),...ae(e).map(i=>y(i,h)),...t.length>0?[o("dim",`and ${S(t.map(r),A)}`)]:[]]}var K=10;function*rt(e,{color:o,accept:n}){let t=pe(o),{report:r,notable:i,fresh:f,old:l,changes:d}=e,{todo:a,todoPassed:u,flaky:j,benches:I,weakened:k}=i;I.length>0&&(yield`${Se([ne,...I.slice(0,m).map(Oe)])}
`),yield*G(a,t("yellow","todo"),t),yield*G(j,t("yellow","flaky"),t),r.changes&&d&&(d.files>0||r.reviewOnly)&&(yield`${t("bold",y(fe(r.changes,d),h))}

`,yield*F(d,"snapshot",t("cyan","CHANGED"),t));for(let c of[f,l])yield*F(c,"test",t("red","FAIL"),t);for(let c of u.slice(0,m))yield`${t("green","todo passed")} ${s(g(c))}: remove its mark

`;for(let c of k.slice(0,m))yield`${t("yellow",P(c).join(", "))}: ${s(g(c))}
`;for(let c of r.baseline?.removed.slice(0,m)??[])yield`${t("yellow","removed")}: ${s(g(c))}
`;if(r.baseline&&(yield`${s(Q(e))}

`),e.coverage){let{uncovered:c}=e.coverage,D=c.length>0?`
  never ran: ${s(S(c.map(te),20))}`:"";yield`${ee(e.coverage)}${D}

`}for(let c of r.notes?.slice(0,m)??[])yield`${t("dim",`note: ${s(c)}`)}

`;for(let c of r.problems.slice(0,m)){let D=c.message.includes(p(c))?"":`${p(c)}: `;yield`${t("red","PROBLEM")} ${T(D+c.message,E).join(`
  `)}

`}let{commands:M,leftOut:Y}=de(e,n);if(M.length>0){let c=M.length>K?[`# and ${O(M.length-K)} more`]:[];yield`To accept the new output, from the repository's root:
${x([...M.slice(0,K).map(s),...c])}
`}Y&&(yield`${t("dim",s(Y))}

`);let z=r.conclusion==="success";yield`${t(z?"green":"red",`${z?"\u2713":"\u2717"} ${s(r.name)}: ${J(e)}${V(r)}`)}
`}function Oe(e){return[s($(g(e),100)),...oe(e)]}function Se(e){let o=(e[0]??[]).map((t,r)=>Math.max(...e.map(i=>i[r]?.length??0))),n=(t,r)=>t[r?"padStart":"padEnd"](o[r]??0);return e.map(t=>`${t.map(n).join("  ").trimEnd()}
`).join("")}export{rt as a};
