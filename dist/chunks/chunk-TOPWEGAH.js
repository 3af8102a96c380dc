import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
function s(n){return String(n).replace(/(?<!\.\d*)\B(?=(\d{3})+(?!\d))/g,",")}function e(n,t,r=`${t}s`){return`${s(n)} ${n===1?t:r}`}function d(n){if(n<999.5)return`${Math.round(n)} ms`;if(n<59950)return`${(n/1e3).toFixed(1)} s`;let t=Math.round(n/1e3);return`${Math.floor(t/60)} min ${t%60} s`}function f(n,t=3){let r=n.length-t;return n.slice(0,t).join(", ")+(r>0?` and ${s(r)} more`:"")}function l(n,t){return n.length<=t?n:`${u(n,t-1)}\u2026`}function p(n,t){if(n.length<=t)return n;let r=Math.floor(t/2)-30,i=n.slice(-r).replace(/^[\udc00-\udfff]/,"");return`${u(n,r)}
\u2026 ${e(n.length-2*r,"character")} left out \u2026
${i}`}function u(n,t){let r=n.charCodeAt(t-1);return n.slice(0,r>=55296&&r<=56319?t-1:t)}function g(n){let t=n.trimStart(),r=t.indexOf(`
`);return(r<0?t:t.slice(0,r)).trimEnd()}function m(n,t){return n.trimEnd().split(`
`).slice(-t).join(`
`)}function b(n){let t=n.length-n.trimStart().length;return n.slice(n.lastIndexOf(`
`,t)+1).trimEnd()}var o=class{constructor(t=512*1024){this.half=t}half;head="";tail="";dropped=0;add(t){let r=this.half-this.head.length;if(t.length<=r){this.head+=t;return}this.head+=t.slice(0,r),this.tail+=t.slice(r),this.tail.length>2*this.half&&this.trim()}text(){this.trim();let t=this.dropped?`
\u2026 ${e(this.dropped,"character")} left out \u2026
`:"";return this.head+t+this.tail}trim(){this.dropped+=Math.max(0,this.tail.length-this.half),this.tail=this.tail.slice(-this.half)}};function c(n){return typeof n=="object"&&n!==null&&!Array.isArray(n)}function y(n){return typeof n=="string"?n:typeof n=="number"?String(n):void 0}function x(n){return typeof n=="number"&&Number.isFinite(n)?n:void 0}function O(n,...t){return t.reduce((r,i)=>c(r)?r[i]:void 0,n)}function k(n){try{return JSON.parse(n)}catch{return}}export{s as a,e as b,d as c,f as d,l as e,p as f,g,m as h,b as i,o as j,c as k,y as l,x as m,O as n,k as o};
