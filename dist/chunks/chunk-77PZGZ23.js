import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{b as n}from"./chunk-7LLDAKLR.js";function o(i,t){return i.length<=t?i:`${e(i,t-1)}\u2026`}function a(i,t){return i.length<=t?i:`${i.slice(0,i.lastIndexOf(" ",t-1)+1)}\u2026`}function c(i,t){if(i.length<=t)return i;let r=Math.floor(t/2)-30,l=i.slice(-r).replace(/^[\udc00-\udfff]/,"");return`${e(i,r)}
\u2026 ${n(i.length-2*r,"character")} left out \u2026
${l}`}function e(i,t){let r=i.charCodeAt(t-1);return i.slice(0,r>=55296&&r<=56319?t-1:t)}function d(i){let t=i.trimStart(),r=t.indexOf(`
`);return(r<0?t:t.slice(0,r)).trimEnd()}function f(i,t){return i.trimEnd().split(`
`).slice(-t).join(`
`)}function u(i){let t=i.length-i.trimStart().length;return i.slice(i.lastIndexOf(`
`,t)+1).trimEnd()}var s=class{constructor(t=512*1024){this.half=t}half;head="";tail="";dropped=0;add(t){let r=this.half-this.head.length;if(t.length<=r){this.head+=t;return}this.head+=t.slice(0,r),this.tail+=t.slice(r),this.tail.length>2*this.half&&this.trim()}text(){this.trim();let t=this.dropped?`
\u2026 ${n(this.dropped,"character")} left out \u2026
`:"";return this.head+t+this.tail}trim(){this.dropped+=Math.max(0,this.tail.length-this.half),this.tail=this.tail.slice(-this.half)}};function g(i){return i.length<13?i:` ${i}`.slice(1)}export{o as a,a as b,c,d,f as e,u as f,s as g,g as h};
