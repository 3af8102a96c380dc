import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
var r=process.platform==="win32"?24e3:1e5,f=9;function u(i,m,I=Number.POSITIVE_INFINITY){let t=[],e=0;for(let n of i){let s=Buffer.byteLength(m(n))+f,o=t.at(-1),c=o!==void 0&&o.length<I&&e+s<=r;c?o.push(n):t.push([n]),e=c?e+s:s}return t}export{u as a};
