import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{c as p}from"./chunk-PXFH6V2X.js";var E=3;function y(n,t,o=[0,0]){let s=h(n),l=h(t),r=[];for(let i of p(s,l)){let d=r.at(-1);d&&i.oldStart-d.at(-1).oldEnd<=2*E?d.push(i):r.push([i])}return r.map(i=>k(i,s,l,o)).join("")}function h(n){let t=[];for(let o=0;o<n.length;){let s=n.indexOf(`
`,o)+1||n.length;t.push(n.slice(o,s)),o=s}return t}function k(n,t,o,[s,l]){let r=n[0],i=n.at(-1),d=Math.min(E,r.oldStart),c=Math.min(E,t.length-i.oldEnd),w=S(s+r.oldStart-d,s+i.oldEnd+c),$=S(l+r.newStart-d,l+i.newEnd+c),m=[`@@ -${w} +${$} @@
`],a=(e,b,O,j)=>{for(let u=O;u<j;u++){let g=b[u];m.push(e,g.endsWith(`
`)?g:`${g}
\\ No newline at end of file
`)}},f=r.oldStart-d;for(let e of n)a(" ",t,f,e.oldStart),a("-",t,e.oldStart,e.oldEnd),a("+",o,e.newStart,e.newEnd),f=e.oldEnd;return a(" ",t,f,f+c),m.join("")}function S(n,t){return t-n===1?String(t):`${t>n?n+1:n},${t-n}`}export{y as a};
