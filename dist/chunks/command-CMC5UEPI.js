import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{b as O}from"./chunk-SDRHFFUN.js";import{h as v,k as T,n as y}from"./chunk-AEF5N5GN.js";import"./chunk-M7MV25FI.js";import{a as $}from"./chunk-2HX6KQX5.js";import"./chunk-A7777WWO.js";import{d as g}from"./chunk-5DUJ5D4K.js";import"./chunk-25WZ67U5.js";import"./chunk-QDVLZMM4.js";import"./chunk-UHVYKSJW.js";import"./chunk-HUR3BAKE.js";import"./chunk-FIP3Y36B.js";import"./chunk-5TEJSS26.js";import"./chunk-DDXLUISK.js";
import"./chunk-XEY7J7OC.js";import{g as w,p as b}from"./chunk-5SVI4UEA.js";import"./chunk-OM5ZSFNJ.js";import"./chunk-ZGYQRUPG.js";import"./chunk-PXFH6V2X.js";import"./chunk-L5R3RR27.js";import"./chunk-MP6YZHCN.js";import"./chunk-QH5FLY63.js";import"./chunk-TOIMB7BW.js";import{K as d,T as f,X as h,x as u}from"./chunk-HHJKNSEN.js";import"./chunk-5QB3PFJ2.js";import"./chunk-55CDFFVJ.js";import{spawnSync as I}from"node:child_process";import{existsSync as P}from"node:fs";import{availableParallelism as C}from"node:os";import{resolve as F}from"node:path";var L=`Usage: goldgate turnt [OPTIONS] [FILE]...

Turnt's own command line, on the built-in engine.

Options:
  --save             Overwrite the snapshots with the new output.
  --diff             Show how each output differs from its snapshot.
  -p, --print        Show each command's output, and check nothing.
  -v, --verbose      Show what the commands print on stderr.
  -a, --args TEXT    The value of {args}.
  -j, --parallel     Run tests in parallel.
  -c, --config TEXT  The configuration file's name. Default: turnt.toml
  -e, --env TEXT     An environment to run. May be repeated.
  -h, --help         Show this text.
`;async function W(r){let e=b(r);e.help&&process.stdout.write(L);let n=e.files.find(o=>!P(o));if(n!==void 0&&!e.help)throw new u(`${n} does not exist.`);if(e.help||e.files.length===0)return 0;let s=h(".","."),i=o=>process.stdout.write(`${o}: Could not decode text. Consider setting \`binary=true\`.
`),l=new O(e,s,i),c=e.files.flatMap(o=>{try{return l.testsOf(o)}catch(p){if(!(p instanceof w))throw p;return[{path:o,cause:v(p,s.cwd).message}]}});return(e.print?j(c):await A(c,e,s))?0:1}function j(r){return r.map(n=>(process.stderr.write("cause"in n?`goldgate: ${n.cause}
`:`$ ${n.command}
`),"command"in n&&I(n.command,{shell:!0,cwd:n.directory,stdio:"inherit"}).status===0)).every(Boolean)}async function A(r,e,{root:n,cwd:s}){let i=r.map((t,a)=>"cause"in t?{ok:!1,stdout:`not ok ${a+1} - ${t.path}
# ${t.cause}
`,stderr:`goldgate: ${t.cause}
`}:void 0),l=0,c=()=>{for(let t=i[l];t;t=i[++l])t.stderr&&process.stderr.write(t.stderr),process.stdout.write(t.stdout)};process.stdout.write(`1..${r.length}
`),c();let o=r.filter(t=>"command"in t),p=r.flatMap((t,a)=>"command"in t?a:[]),S=e.parallel?Math.min(32,C()+4):1,k=e.save?o.flatMap(({outputs:t})=>t.map(({snapshot:a})=>F(s,a))):[],E=new Map(k.map(t=>[f(t),d(t)?.ctimeMs])),M={...$,warn:t=>{process.stderr.write(`goldgate: ${t}
`)}};return await y(o,{jobs:S,saves:e.save,inspect(t,a,x){let m=p[x];i[m]=T(t,m+1,a,e,s,E),c()}},{root:n,cwd:s,env:process.env,signal:g(),log:M}),i.every(t=>t?.ok)}export{W as runTurntCommand};
