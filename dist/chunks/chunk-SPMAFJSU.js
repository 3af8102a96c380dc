import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{c as o}from"./chunk-IKIPV37S.js";import{u as m}from"./chunk-ZSY6YMSO.js";import{ib as t}from"./chunk-2MZO5DKK.js";function d(r){let e=m(r);return t(e.clues?.texts?o(e):e,{name:r[0]?.name})}export{d as a};
