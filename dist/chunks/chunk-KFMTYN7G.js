import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{C as ie,D as se,E as le,F as B,I as fe,J as de,K as me,L as ae,O as C,P as pe,a as X,b as q,d as J,e as Q,f as V,g,h as w,l as W,m as Z,n as N,o as ee,p as te,q as ne,r as h,s as y,v as oe,w as re,x as P,z as T}from"./chunk-U37UTZ73.js";import{d as ce}from"./chunk-XWCJOUYO.js";import{b as s}from"./chunk-4YDPAQEM.js";import{f as O,g as M,i as D,k as p,m as $}from"./chunk-6S7QJSQF.js";var he={bold:1,dim:2,red:31,green:32,yellow:33,cyan:36};function ge(e){return(o,n)=>e&&n?`\x1B[${he[o]}m${n}\x1B[0m`:n}var ye={"-":"red","+":"green","@":"cyan","\u2026":"dim","\\":"dim"};function R(e,o){let n=ye[e[0]??""];return n?o(n,e):e}function x(e){return e.map(o=>`  ${o}
`).join("")}var b=200,a=2e3,E=40,$e=200,Te=6;function _(e,o){let n=e.file===e.name?"":o("dim",s(p(e)));return[o("bold",s($(g(e),1e3))),n,H(e,o)].filter(Boolean).join(" ")}function*G(e,o,n){for(let[t,r]of e.slice(0,a).entries())yield`${o} ${_(r,n)}
`,t<b&&(yield`${x(S(r,r.diffs??[],n))}
`);yield*U(e.length-b,e.length-a,"test")}function H(e,o){let n=N(e).map(t=>`[${t}]`);return o("yellow",s(n.join(" ")))}function*U(e,o,n){if(e<=0)return;let t=o>0?`, and ${O(o)} are not listed`:"";yield`
${M(e,n)} had no room for details${t}. --reporter json has all.

`}function S(e,o,n){let{shown:t,aside:r}=W(e,!1),i=t[0]===e.message?[]:[s(w(e))].filter(Boolean),f=(l,d)=>T(l,d).map(m=>n("dim",`\u2502 ${m}`));for(let l of t)i.push(...l===e.message?T(l,E):f(l,E));r&&i.push(n("dim",`${r.title}:`),...r.texts.flatMap(l=>f(l,Te)));for(let l of o){let d=Z(l,e);d&&i.push(n("bold",s(d))),i.push(...P(l.patch,$e).map(m=>R(m,n)))}return e.origin&&i.push(`raised at ${s(p(e.origin))}`),e.command&&e.status==="failed"&&i.push(n("dim",`ran: ${s($(e.command,2e3))}`)),e.reproduce&&
e.status==="failed"&&i.push(n("dim",`rerun: ${s(e.reproduce)}`)),i}var L=10;function*F(e,o,n,t){let{items:r,exceptions:i,isFew:f}=e;f||(yield xe(e,o,t));for(let m of i.slice(0,b))yield be(m,t);i.length>b&&(yield`${M(i.length-b,"more exception")} had no room. report.html has all.

`);let[l,d]=[ue(r,a),ue(r,b)];for(let m of r.filter(u=>l.has(u)))yield`${n} ${Ee(m,o,f,t)}
`,d.has(m)&&(yield`${x(Oe(m,t))}
`);yield*U(r.length-d.size,r.length-l.size,"change"),B(e)&&(yield`${B(e)}

`)}function ue(e,o){let n=e.filter(r=>!C(r)),t=e.filter(C).slice(0,Math.max(o/2,o-n.length));return new Set([...t,...n.slice(0,o-t.length)])}function xe(e,o,n){let t=o==="test"?"Tests":"Snapshots",r=(f,l)=>`${f.padStart(t.length+2)}  ${l}
`,i=pe(e).map(f=>{let{title:l,tests:d,exceptions:m,source:u}=f,j=f.isOdd?n("yellow","Check: "):"",A=u?`likely from ${s(p(u))}`:"",v=[j+y(l,h),n("yellow",m),n("dim",A)];return r(d,v.filter(Boolean).join(" \xB7 "))});return`${n("bold",r(t,"Change").trimEnd())}
${i.join("")}
`}function be(e,o){let n=e.kind==="missed"?[...T(re(e).join(`
`),E),o("dim",s(D(e.places.map(p),L)))]:S(e.edit.place.test,X(e),o);return`${o("yellow","EXCEPTION")} ${o("bold",y(oe(e),h))}
${x(n)}
`}function Ee(e,o,n,t){let r=e.tests[0];if(e.kind==="single"&&n)return _(r,t);if(e.kind==="cause"&&e.tests.length===1){let f=e.what==="crash"||e.what==="missing tool";return _(r,t)+(f?` \u2014 ${y(se(e),h)}`:"")}return[t("bold",y(ie(e,o),h)),H(ne(e.tests),t)].filter(Boolean).join(" ")}function Oe(e,o){let[n,...t]=e.tests,r=i=>s($(g(i),200));if(e.kind==="batch"){let i=e.sheets.slice(0,L).flatMap(({test:f,diff:l})=>{let d=e.what==="added"?P(l.patch,E):[],m=e.what==="renamed"?` ${s(w(f))}`:"";return[
r(f)+m,...d.map(u=>R(u,o))]});return e.sheets.length>L?[...i,`and ${O(e.sheets.length-L)} more`]:i}return e.kind==="single"||e.kind==="cause"&&t.length===0?S(n,q(e),o):[`${t.length>0?"for example":"in"} ${r(n)}:`,...S(n,X(e),o),...ae(e).map(i=>y(i,h)),...t.length>0?[o("dim",`and ${D(t.map(r),L)}`)]:[]]}var K=10;function*st(e,{color:o,accept:n}){let t=ge(o),{report:r,notable:i,fresh:f,old:l,changes:d}=e,{todo:m,todoPassed:u,flaky:j,benches:A,weakened:v}=i;A.length>0&&(yield`${Le([ee,...A.slice(0,a).map(Se)])}
`),yield*G(m,t("yellow","todo"),t),yield*G(j,t("yellow","flaky"),t),r.changes&&d&&(d.files>0||r.reviewOnly)&&(yield`${t("bold",y(le(r.changes,d),h))}

`,yield*F(d,"snapshot",t("cyan","CHANGED"),t));for(let c of[f,l])yield*F(c,"test",t("red","FAIL"),t);for(let c of u.slice(0,a))yield`${t("green","todo passed")} ${s(g(c))}: remove its mark

`;for(let c of v.slice(0,a))yield`${t("yellow",N(c).join(", "))}: ${s(g(c))}
`;for(let c of r.baseline?.removed.slice(0,a)??[])yield`${t("yellow","removed")}: ${s(g(c))}
`;if(r.baseline&&(yield`${s(Q(e))}

`),e.coverage){let c=de(e.coverage).map(k=>`
  ${s(me(k,20))}`);yield`${fe(e.coverage)}${c.join("")}

`}for(let c of r.notes?.slice(0,a)??[])yield`${t("dim",`note: ${s(c)}`)}

`;for(let c of r.problems.slice(0,a)){let k=c.message.includes(p(c))?"":`${p(c)}: `;yield`${t("red","PROBLEM")} ${T(k+c.message,E).join(`
  `)}

`}let{commands:I,leftOut:Y}=ce(e,n);if(I.length>0){let c=I.length>K?[`# and ${O(I.length-K)} more`]:[];yield`To accept the new output, from the repository's root:
${x([...I.slice(0,K).map(s),...c])}
`}Y&&(yield`${t("dim",s(Y))}

`);let z=r.conclusion==="success";yield`${t(z?"green":"red",`${z?"\u2713":"\u2717"} ${s(r.name)}: ${J(e)}${V(r)}`)}
`}function Se(e){return[s($(g(e),100)),...te(e)]}function Le(e){let o=(e[0]??[]).map((t,r)=>Math.max(...e.map(i=>i[r]?.length??0))),n=(t,r)=>t[r?"padStart":"padEnd"](o[r]??0);return e.map(t=>`${t.map(n).join("  ").trimEnd()}
`).join("")}export{st as a};
