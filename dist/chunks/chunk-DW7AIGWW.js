import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{b as f}from"./chunk-KCYS2Z6N.js";import{b as e}from"./chunk-FDYOW3OG.js";import{isUtf8 as u}from"node:buffer";function b(n,i){if(n===i)return;let r=n.endsWith(`
`)||i.endsWith(`
`)?"":`
`;return p({patch:f(n+r,i+r)},n,i)}function B(n,i,r){if(r.includes(0)||i?.includes(0)){let s=e(r.length,"byte");return i?{path:n,patch:`Binary output differs: expected ${e(i.length,"byte")}, got ${s}
`,line:1}:{path:n,patch:`New binary output: ${s}
`}}let t=g(r);if(!i)return{path:n,patch:f("",t)||`The new output is empty
`};let o=g(i),c=f(o,t)||`The bytes differ, though they read the same
`;return p({path:n,patch:c,line:a(i,r)},o,t)}function g(n){return u(n)?n.toString():n.toString("latin1").split(`
`).map(i=>{let r=Buffer.from(i,"latin1");return u(r)?r.toString():i.replace(/[\x80-\xff]/g,t=>`\\x${t.charCodeAt(0).toString(16)}`)}).join(`
`)}function a(n,i){let r=1;for(let t=0;t<n.length-1&&n[t]===i[t];t++)n[t]===10&&r++;return r}function p(n,i,r){let t=y(i,r);return t?{...n,note:t}:n}var h=n=>n.replaceAll(`\r
`,`
`),d=n=>n.endsWith(`
`)?n:`${n}
`,l=n=>n.split(`
`).map(i=>i.trimEnd()).join(`
`);function y(n,i){if(!n||!i)return;if(h(n)===h(i))return`only line ends differ: expected ${m(n)}, got ${m(i)}`;if(d(n)===d(i))return`only the final newline differs: the output ${i.endsWith(`
`)?"has one":"has none"}`;let r=l(n),t=l(i);if(r===t)return"only trailing space differs";if(r.trimEnd()===t.trimEnd())return"only white space at the ends of lines and of the text differs"}function m(n){return n.includes(`\r
`)?/(?<!\r)\n/.test(n)?"a mix":"CRLF":"LF"}export{b as a,B as b};
