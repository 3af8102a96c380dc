import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a as r}from"./chunk-55CDFFVJ.js";var{randomUUID:e}=r("node:crypto");export{e as a};
