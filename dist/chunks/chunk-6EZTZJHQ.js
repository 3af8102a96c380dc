import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{b as e}from"./chunk-FDYOW3OG.js";function s(n){return typeof n=="object"&&n!==null&&!Array.isArray(n)}function c(n){return typeof n=="string"?n:typeof n=="number"?String(n):void 0}function f(n){return typeof n=="number"&&Number.isFinite(n)?n:void 0}function d(n,...t){return t.reduce((r,i)=>s(r)?r[i]:void 0,n)}function a(n){try{return JSON.parse(n)}catch{return}}function h(n){return Array.isArray(n)?n.filter(s):[]}function l(n){return Array.isArray(n)?n.flatMap(t=>c(t)??[]):[]}function m(n,t){return n.length<=t?n:`${u(n,t-1)}\u2026`}function b(n,t){return n.length<=t?n:`${n.slice(0,n.lastIndexOf(" ",t-1)+1)}\u2026`}function y(n,t){if(n.length<=t)return n;let r=Math.floor(t/2)-30,i=n.slice(-r).replace(/^[\udc00-\udfff]/,"");return`${u(n,r)}
\u2026 ${e(n.length-2*r,"character")} left out \u2026
${i}`}function u(n,t){let r=n.charCodeAt(t-1);return n.slice(0,r>=55296&&r<=56319?t-1:t)}function O(n){let t=n.trimStart(),r=t.indexOf(`
`);return(r<0?t:t.slice(0,r)).trimEnd()}function k(n,t){return n.trimEnd().split(`
`).slice(-t).join(`
`)}function w(n){let t=n.length-n.trimStart().length;return n.slice(n.lastIndexOf(`
`,t)+1).trimEnd()}var o=class{constructor(t=512*1024){this.half=t}half;head="";tail="";dropped=0;add(t){let r=this.half-this.head.length;if(t.length<=r){this.head+=t;return}this.head+=t.slice(0,r),this.tail+=t.slice(r),this.tail.length>2*this.half&&this.trim()}text(){this.trim();let t=this.dropped?`
\u2026 ${e(this.dropped,"character")} left out \u2026
`:"";return this.head+t+this.tail}trim(){this.dropped+=Math.max(0,this.tail.length-this.half),this.tail=this.tail.slice(-this.half)}};export{s as a,c as b,f as c,d,a as e,h as f,l as g,m as h,b as i,y as j,O as k,k as l,w as m,o as n};
