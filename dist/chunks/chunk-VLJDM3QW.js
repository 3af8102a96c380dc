import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{c as r}from"./chunk-XEY7J7OC.js";import{h as t}from"./chunk-IGIEYUPO.js";function i(e){return{...t(e),blobs:r(...e.map(({blobs:n})=>n)),plan:e[0]?.plan,updater:e[0]?.updater}}export{i as a};
