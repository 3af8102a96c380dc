import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{c as o}from"./chunk-MIYE2YEP.js";import{u as m}from"./chunk-6S2XDWPF.js";import{ib as t}from"./chunk-BNMP6V4F.js";function d(r){let e=m(r);return t(e.clues?.texts?o(e):e,{name:r[0]?.name})}export{d as a};
