import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{b as n}from"./chunk-7LLDAKLR.js";function o(t,i){return t.length<=i?t:`${e(t,i-1)}\u2026`}function a(t,i){return t.length<=i?t:`${t.slice(0,t.lastIndexOf(" ",i-1)+1)}\u2026`}function c(t,i){if(t.length<=i)return t;let r=Math.floor(i/2)-30,l=t.slice(-r).replace(/^[\udc00-\udfff]/,"");return`${e(t,r)}
\u2026 ${n(t.length-2*r,"character")} left out \u2026
${l}`}function e(t,i){let r=t.charCodeAt(i-1);return t.slice(0,r>=55296&&r<=56319?i-1:i)}function d(t){let i=t.trimStart(),r=i.indexOf(`
`);return(r<0?i:i.slice(0,r)).trimEnd()}function f(t,i){return t.trimEnd().split(`
`).slice(-i).join(`
`)}function u(t){let i=t.length-t.trimStart().length;return t.slice(t.lastIndexOf(`
`,i)+1).trimEnd()}var s=class{constructor(i=512*1024){this.half=i}half;head="";tail="";dropped=0;add(i){let r=this.half-this.head.length;if(i.length<=r){this.head+=i;return}this.head+=i.slice(0,r),this.tail+=i.slice(r),this.tail.length>2*this.half&&this.trim()}text(){this.trim();let i=this.dropped?`
\u2026 ${n(this.dropped,"character")} left out \u2026
`:"";return this.head+i+this.tail}trim(){this.dropped+=Math.max(0,this.tail.length-this.half),this.tail=this.tail.slice(-this.half)}};export{o as a,a as b,c,d,f as e,u as f,s as g};
