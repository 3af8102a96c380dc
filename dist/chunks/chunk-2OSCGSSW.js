import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
function n(t){return/^[\w@%+=:,./-]+$/.test(t)?t:`'${t.replaceAll("'",`'"'"'`)}'`}function e(t){return t.map(n).join(" ")}var r=t=>t.replace(/[\\^$.*+?()[\]{}|]/g,"\\$&");export{n as a,e as b,r as c};
