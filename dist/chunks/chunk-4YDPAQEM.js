import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
var n=/[\x00-\x08\x0b-\x1f\x7f-\x9f\u061c\u200b\u200e\u200f\u2028-\u202e\u2066-\u2069\ufeff\ufffe\uffff]/g;function f(e){return e.toWellFormed().replace(n,t=>{let r=t.charCodeAt(0);return r<32?String.fromCharCode(9216+r):r===65279?"\u2039\u0299\u1D0F\u1D0D\u203A":`\u2039U+${r.toString(16).toUpperCase().padStart(4,"0")}\u203A`})}function i(e){return f(e).replaceAll(`
`,"\u240A")}function u(e){return e.replaceAll(" ","\xB7").replaceAll("	","\u2192")}export{f as a,i as b,u as c};
