import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
var n=e=>!e.includes(0);function o(e){return n(e)?Buffer.from(e.toString("latin1").replaceAll(`\r
`,`
`),"latin1"):e}function a(e){return!n(e)||e.includes(13)?e:Buffer.from(e.toString("latin1").replaceAll(`
`,`\r
`),"latin1")}function i({before:e,after:u,crlf:l},t){let r={before:e===void 0?void 0:t.get(e),after:t.get(u)};if(!l)return r;let f={before:r.before&&o(r.before),after:o(r.after)};return f.before?.equals(f.after)?r:f}export{o as a,a as b,i as c};
