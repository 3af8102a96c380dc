import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
function t(n){return/^[\w@%+=:,./-]+$/.test(n)?n:`'${n.replaceAll("'",`'"'"'`)}'`}function e(n){return n.map(t).join(" ")}export{t as a,e as b};
