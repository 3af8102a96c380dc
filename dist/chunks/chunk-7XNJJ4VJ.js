import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
var f=/[\x00-\x08\x0b-\x1f\x7f-\x9f\u061c\u200b\u200e\u200f\u2028-\u202e\u2066-\u2069\ufeff\ufffe\uffff]/g;function n(e){return e.toWellFormed().replace(f,t=>{let r=t.charCodeAt(0);return r<32?String.fromCharCode(9216+r):`\u2039U+${r.toString(16).toUpperCase().padStart(4,"0")}\u203A`})}function u(e){return n(e).replaceAll(`
`,"\u240A")}export{n as a,u as b};
