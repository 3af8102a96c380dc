import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{b as $}from"./chunk-R6QWHTW7.js";import{h as y,k as O,n as b}from"./chunk-L62UIIDH.js";import"./chunk-4WCFVFEM.js";import"./chunk-FIP3Y36B.js";import"./chunk-EAESQTYM.js";import"./chunk-Y6TKND6L.js";import"./chunk-YRXNBW67.js";import"./chunk-FGXDZLEC.js";import{b as s}from"./chunk-LVISVWIT.js";import"./chunk-RUOL6RGO.js";import{a as S}from"./chunk-H6PR7TPY.js";import"./chunk-RTR247HA.js";import{B as h,Bg as T,F as g,Jd as v,
Yg as w,a as m,s as f}from"./chunk-O2B4JRNX.js";import"./chunk-55CDFFVJ.js";import{spawnSync as P}from"node:child_process";import{existsSync as C}from"node:fs";import{availableParallelism as L}from"node:os";import{resolve as j}from"node:path";var A=`Usage: goldgate turnt [OPTIONS] [FILE]...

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
`;async function Z(n){let e=w(n);e.help&&s(process.stdout,A);let o=e.files.find(r=>!C(r));if(o!==void 0&&!e.help)throw new m(`${o} does not exist.`);if(e.help||e.files.length===0)return 0;let a=g(".","."),c=r=>{s(process.stdout,`${r}: Could not decode text. Consider setting \`binary=true\`.
`)},u=new $(e,a,c),l=e.files.flatMap(r=>{try{return u.testsOf(r)}catch(p){if(!(p instanceof v))throw p;return[{path:r,cause:y(p,a.cwd).message}]}});return(e.print?X(l):await I(l,e,a))?0:1}function X(n){return n.map(o=>(s(process.stderr,"cause"in o?`goldgate: ${o.cause}
`:`$ ${o.command}
`),"command"in o&&P(o.command,{shell:!0,cwd:o.directory,stdio:"inherit"}).status===0)).every(Boolean)}async function I(n,e,{root:o,cwd:a}){let c=n.map((t,i)=>"cause"in t?{ok:!1,stdout:`not ok ${i+1} - ${t.path}
# ${t.cause}
`,stderr:`goldgate: ${t.cause}
`}:void 0),u=0,l=()=>{for(let t=c[u];t;t=c[++u])t.stderr&&s(process.stderr,t.stderr),s(process.stdout,t.stdout)};s(process.stdout,`1..${n.length}
`),l();let r=n.filter(t=>"command"in t),p=n.flatMap((t,i)=>"command"in t?i:[]),F=e.parallel?Math.min(32,L()+4):1,k=e.save?r.flatMap(({outputs:t})=>t.map(({snapshot:i})=>j(a,i))):[],E=new Map(k.map(t=>[h(t),f(t)?.ctimeMs])),M={...S,warn:t=>{s(process.stderr,`goldgate: ${t}
`)}};return await b(r,{jobs:F,saves:e.save,inspect(t,i,x){let d=p[x];c[d]=O(t,d+1,i,e,a,E),l()}},{root:o,cwd:a,env:process.env,signal:T(),log:M}),c.every(t=>t?.ok)}export{Z as runTurntCommand};
