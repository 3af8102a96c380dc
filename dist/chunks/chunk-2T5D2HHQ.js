import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{c as u}from"./chunk-XM2PSVAB.js";import{b as d}from"./chunk-7LLDAKLR.js";import{isUtf8 as m}from"node:buffer";function j(n,r){if(n===r)return;let i=n.endsWith(`
`)||r.endsWith(`
`)?"":`
`;return S({patch:u(n+i,r+i)},n,r)}function c(n,r,i){if(i.includes(0)||r?.includes(0)){let f=d(i.length,"byte");return r?{path:n,patch:`Binary output differs: expected ${d(r.length,"byte")}, got ${f}
`,line:1}:{path:n,patch:`New binary output: ${f}
`}}let t=p(i);if(!r)return{path:n,patch:u("",t)||`The new output is empty
`};let o=p(r),e=u(o,t)||`The bytes differ, though they read the same
`;return S({path:n,patch:e,line:b(r,i)},o,t)}function g(n){return/^(?:---\r?\n(?:.*\r?\n)*?---\r?\n|\/\/ (?:Jest|Vitest) Snapshot v1.*\r?\n)/.exec(n?.toString("latin1",0,64*1024)??"")?.[0].length??0}function v(n,r,i,t=r){let o=[r,i].some(s=>s?.toString("latin1",0,3)==="---");if(!n.endsWith(".snap")||g(r)+g(i)===0)return r?.equals(i)?void 0:c(n,r,i);let e=t?.subarray(0,g(t)).toString("latin1")??"",f=s=>{let a=e+s.toString("latin1",g(s));return Buffer.from(o?a.replaceAll(`\r
`,`
`).replace(/(?<![ \t\n])[ \t\n]*$/,`
`):a,"latin1")},[l,h]=[r&&f(r),i.length>0?f(i):i];return l?.equals(h)?void 0:c(n,l??(e?Buffer.from(e,"latin1"):void 0),h)}function p(n){return m(n)?n.toString():n.toString("latin1").split(`
`).map(r=>{let i=Buffer.from(r,"latin1");return m(i)?i.toString():r.replace(/[\x80-\xff]/g,t=>`\\x${t.charCodeAt(0).toString(16)}`)}).join(`
`)}function b(n,r){let i=1;for(let t=0;t<n.length-1&&n[t]===r[t];t++)n[t]===10&&i++;return i}function S(n,r,i){let t=$(r,i);return t?{...n,note:t}:n}var B=n=>n.replaceAll(`\r
`,`
`),D=n=>n.endsWith(`
`)?n:`${n}
`,y=n=>n.split(`
`).map(r=>r.trimEnd()).join(`
`);function $(n,r){if(!n||!r)return;if(B(n)===B(r))return`only line ends differ: expected ${w(n)}, got ${w(r)}`;if(D(n)===D(r))return`only the final newline differs: the output ${r.endsWith(`
`)?"has one":"has none"}`;let i=y(n),t=y(r);if(i===t)return"only trailing space differs";if(i.trimEnd()===t.trimEnd())return"only white space at the ends of lines and of the text differs"}function w(n){return n.includes(`\r
`)?/(?<!\r)\n/.test(n)?"a mix":"CRLF":"LF"}export{j as a,c as b,v as c,b as d};
