import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{createHash as r}from"node:crypto";function e(n){return r("sha256").update(JSON.stringify(n)).digest("hex").slice(0,16)}export{e as a};
