import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
var e=t=>t.replace(/[\\^$.*+?()[\]{}|]/g,"\\$&");export{e as a};
