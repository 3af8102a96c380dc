import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{b as $}from"./chunk-LDDXFTV6.js";import{h as T,k as y,o as b}from"./chunk-DPJVZPID.js";import{b as s}from"./chunk-LVISVWIT.js";import"./chunk-RUOL6RGO.js";import{a as S}from"./chunk-H6PR7TPY.js";import"./chunk-YOEHHE65.js";import"./chunk-JACZMBEP.js";import"./chunk-S6M54UQH.js";import"./chunk-FIP3Y36B.js";import"./chunk-ZUTZHFUQ.js";import"./chunk-EENXJ7GI.js";import{$e as O,A as g,Lb as v,Te as w,a as u,n as f,w as h}from"./chunk-UOI45DXW.js";
import"./chunk-55CDFFVJ.js";import{spawnSync as P}from"node:child_process";import{existsSync as C}from"node:fs";import{availableParallelism as F}from"node:os";import{resolve as L}from"node:path";var j=`Usage: goldgate turnt [OPTIONS] [FILE]...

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
`;async function Z(r){let e=O(r);e.help&&s(process.stdout,j);let o=e.files.find(n=>!C(n));if(o!==void 0&&!e.help)throw new u(`${o} does not exist.`);if(e.help||e.files.length===0)return 0;let i=g(".","."),c=n=>{s(process.stdout,`${n}: Could not decode text. Consider setting \`binary=true\`.
`)},d=new $(e,i,c),p=e.files.flatMap(n=>{try{return d.testsOf(n)}catch(l){if(!(l instanceof w))throw l;return[{path:n,cause:T(l,i.cwd).message}]}});return(e.print?A(p):await X(p,e,i))?0:1}function A(r){return r.map(o=>(s(process.stderr,"cause"in o?`goldgate: ${o.cause}
`:`$ ${o.command}
`),"command"in o&&P(o.command,{shell:!0,cwd:o.directory,stdio:"inherit"}).status===0)).every(Boolean)}async function X(r,e,{root:o,cwd:i}){let c=r.map((t,a)=>"cause"in t?{ok:!1,stdout:`not ok ${a+1} - ${t.path}
# ${t.cause}
`,stderr:`goldgate: ${t.cause}
`}:void 0),d=0,p=()=>{for(let t=c[d];t;t=c[++d])t.stderr&&s(process.stderr,t.stderr),s(process.stdout,t.stdout)};s(process.stdout,`1..${r.length}
`),p();let n=r.filter(t=>"command"in t),l=r.flatMap((t,a)=>"command"in t?a:[]),k=e.parallel?Math.min(32,F()+4):1,E=e.save?n.flatMap(({outputs:t})=>t.map(({snapshot:a})=>L(i,a))):[],M=new Map(E.map(t=>[h(t),f(t)?.ctimeMs])),x={...S,warn:t=>{s(process.stderr,`goldgate: ${t}
`)}};return await b(n,{jobs:k,saves:e.save,inspect(t,a,I){let m=l[I];c[m]=y(t,m+1,a,e,i,M),p()}},{root:o,cwd:i,env:process.env,signal:v(),log:x}),c.every(t=>t?.ok)}export{Z as runTurntCommand};
