import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a as n}from"./chunk-6JQTEKUC.js";function e(r){return n("sha256").update(JSON.stringify(r)).digest("hex").slice(0,16)}export{e as a};
