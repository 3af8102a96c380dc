import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
function i(t){return String(t).replace(/(?<!\.\d*)\B(?=(\d{3})+(?!\d))/g,",")}function e(t,n,r=`${n}s`){return`${i(t)} ${t===1?n:r}`}function a(t){if(t<999.5)return`${Math.round(t)} ms`;if(t<59950)return`${(t/1e3).toFixed(1)} s`;let n=Math.round(t/1e3);return`${Math.floor(n/60)} min ${n%60} s`}function u(t,n=3){let r=t.length-n;return t.slice(0,n).join(", ")+(r>0?` and ${i(r)} more`:"")}var s=["ns","\xB5s","ms","s"];function h(t){let n=Math.max(0,Math.min(s.length-1,Math.floor(Math.log10(t||1)/3)));
return`${i(Number((t/1e3**n).toPrecision(4)))} ${s[n]}`}function d({file:t,line:n}){return t?`${t}${n?`:${n}`:""}`:""}var g=t=>t.replace(/[^\p{L}\p{N}]+/gu,"");function m(t,n){return t.length<=n?t:`${l(t,n-1)}\u2026`}function $(t,n){return t.length<=n?t:`${t.slice(0,t.lastIndexOf(" ",n-1)+1)}\u2026`}function b(t,n){if(t.length<=n)return t;let r=Math.floor(n/2)-30,c=t.slice(-r).replace(/^[\udc00-\udfff]/,"");return`${l(t,r)}
\u2026 ${e(t.length-2*r,"character")} left out \u2026
${c}`}function l(t,n){let r=t.charCodeAt(n-1);return t.slice(0,r>=55296&&r<=56319?n-1:n)}function M(t){let n=t.trimStart(),r=n.indexOf(`
`);return(r<0?n:n.slice(0,r)).trimEnd()}function v(t,n){return t.trimEnd().split(`
`).slice(-n).join(`
`)}function I(t){let n=t.length-t.trimStart().length;return t.slice(t.lastIndexOf(`
`,n)+1).trimEnd()}var o=class{constructor(n=512*1024){this.half=n}half;head="";tail="";dropped=0;add(n){let r=this.half-this.head.length;if(n.length<=r){this.head+=n;return}this.head+=n.slice(0,r),this.tail+=n.slice(r),this.tail.length>2*this.half&&this.trim()}text(){this.trim();let n=this.dropped?`
\u2026 ${e(this.dropped,"character")} left out \u2026
`:"";return this.head+n+this.tail}trim(){this.dropped+=Math.max(0,this.tail.length-this.half),this.tail=this.tail.slice(-this.half)}};function L(t){return t.length<13?t:` ${t}`.slice(1)}export{i as a,e as b,a as c,u as d,h as e,d as f,g,m as h,$ as i,b as j,M as k,v as l,I as m,o as n,L as o};
