import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{b as $}from"./chunk-7LZ5MBTP.js";import{h as T,k as y,n as b}from"./chunk-V2IGIUO4.js";import"./chunk-6FX7LPIW.js";import{b as s}from"./chunk-LVISVWIT.js";import{a as S}from"./chunk-2HX6KQX5.js";import"./chunk-A7777WWO.js";import{f as v}from"./chunk-B7NZMKVX.js";import"./chunk-25WZ67U5.js";import"./chunk-NNKQGOVG.js";import"./chunk-B2FY2YJD.js";import"./chunk-YAWG2OH6.js";import"./chunk-FIP3Y36B.js";import"./chunk-5TEJSS26.js";
import"./chunk-65Y4OEX5.js";import"./chunk-OM5ZSFNJ.js";import"./chunk-XEY7J7OC.js";import{h as w,q as O}from"./chunk-QGJMHDXX.js";import"./chunk-PXFH6V2X.js";import"./chunk-MP6YZHCN.js";import"./chunk-PUMWM3GV.js";import"./chunk-CWIU3GQN.js";import{g as f,p as h,t as g}from"./chunk-7TMOQRC6.js";import"./chunk-ZXYA33XN.js";import"./chunk-5QB3PFJ2.js";import{a as u}from"./chunk-6S7QJSQF.js";import"./chunk-55CDFFVJ.js";import{spawnSync as P}from"node:child_process";import{existsSync as C}from"node:fs";import{availableParallelism as F}from"node:os";import{resolve as L}from"node:path";var j=`Usage: goldgate turnt [OPTIONS] [FILE]...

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
`;async function Z(r){let e=O(r);e.help&&s(process.stdout,j);let o=e.files.find(n=>!C(n));if(o!==void 0&&!e.help)throw new u(`${o} does not exist.`);if(e.help||e.files.length===0)return 0;let a=g(".","."),c=n=>{s(process.stdout,`${n}: Could not decode text. Consider setting \`binary=true\`.
`)},d=new $(e,a,c),p=e.files.flatMap(n=>{try{return d.testsOf(n)}catch(l){if(!(l instanceof w))throw l;return[{path:n,cause:T(l,a.cwd).message}]}});return(e.print?A(p):await X(p,e,a))?0:1}function A(r){return r.map(o=>(s(process.stderr,"cause"in o?`goldgate: ${o.cause}
`:`$ ${o.command}
`),"command"in o&&P(o.command,{shell:!0,cwd:o.directory,stdio:"inherit"}).status===0)).every(Boolean)}async function X(r,e,{root:o,cwd:a}){let c=r.map((t,i)=>"cause"in t?{ok:!1,stdout:`not ok ${i+1} - ${t.path}
# ${t.cause}
`,stderr:`goldgate: ${t.cause}
`}:void 0),d=0,p=()=>{for(let t=c[d];t;t=c[++d])t.stderr&&s(process.stderr,t.stderr),s(process.stdout,t.stdout)};s(process.stdout,`1..${r.length}
`),p();let n=r.filter(t=>"command"in t),l=r.flatMap((t,i)=>"command"in t?i:[]),k=e.parallel?Math.min(32,F()+4):1,E=e.save?n.flatMap(({outputs:t})=>t.map(({snapshot:i})=>L(a,i))):[],M=new Map(E.map(t=>[h(t),f(t)?.ctimeMs])),x={...S,warn:t=>{s(process.stderr,`goldgate: ${t}
`)}};return await b(n,{jobs:k,saves:e.save,inspect(t,i,I){let m=l[I];c[m]=y(t,m+1,i,e,a,M),p()}},{root:o,cwd:a,env:process.env,signal:v(),log:x}),c.every(t=>t?.ok)}export{Z as runTurntCommand};
