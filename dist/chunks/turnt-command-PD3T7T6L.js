import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a as y,c as b}from"./chunk-2O5LSBFO.js";import{f as g}from"./chunk-THE2D23Q.js";import{e as T}from"./chunk-7LY5ADAG.js";import"./chunk-M22AJYZT.js";import{f as w,i as v}from"./chunk-JNB3PUUE.js";import"./chunk-TKSOKL3P.js";import"./chunk-KEOXEOVA.js";import{c as f}from"./chunk-W2O6TK6E.js";import"./chunk-A7777WWO.js";import"./chunk-OM5ZSFNJ.js";import{a as h}from"./chunk-B4KIMKTQ.js";import"./chunk-B2AWDBPG.js";import"./chunk-DATSKFOD.js";
import"./chunk-G3W5AZBJ.js";import"./chunk-3XHBUZHH.js";import"./chunk-FIP3Y36B.js";import"./chunk-2T5D2HHQ.js";import"./chunk-XM2PSVAB.js";import"./chunk-MP6YZHCN.js";import"./chunk-LMR6XQU3.js";import{a as d,n as m}from"./chunk-Q2RHFT4A.js";import"./chunk-RS3ZBVZB.js";import"./chunk-77PZGZ23.js";import"./chunk-7LLDAKLR.js";import"./chunk-55CDFFVJ.js";import{spawnSync as O}from"node:child_process";import{existsSync as S}from"node:fs";import{availableParallelism as E}from"node:os";var x=`Usage: goldgate turnt [OPTIONS] [FILE]...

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
`;async function N(r){let e=v(r);e.help&&process.stdout.write(x);let o=e.files.find(n=>!S(n));if(o!==void 0&&!e.help)throw new d(`${o} does not exist.`);if(e.help||e.files.length===0)return 0;let s=m(".","."),i=n=>process.stdout.write(`${n}: Could not decode text. Consider setting \`binary=true\`.
`),l=new T(e,s,i),a=e.files.flatMap(n=>{try{return l.testsOf(n)}catch(c){if(!(c instanceof h))throw c;return[{path:n,cause:w(c,s.cwd).message}]}});return(e.print?I(a):await P(a,e,s))?0:1}function I(r){return r.map(o=>(process.stderr.write("cause"in o?`goldgate: ${o.cause}
`:`$ ${o.command}
`),"command"in o&&O(o.command,{shell:!0,cwd:o.directory,stdio:"inherit"}).status===0)).every(Boolean)}async function P(r,e,{root:o,cwd:s}){for(let t of g(o))process.stderr.write(`goldgate: ${t}
`);let i=r.map((t,p)=>"cause"in t?{ok:!1,stdout:`not ok ${p+1} - ${t.path}
# ${t.cause}
`,stderr:`goldgate: ${t.cause}
`}:void 0),l=0,a=()=>{for(let t=i[l];t;t=i[++l])t.stderr&&process.stderr.write(t.stderr),process.stdout.write(t.stdout)};process.stdout.write(`1..${r.length}
`),a();let n=r.filter(t=>"command"in t),c=r.flatMap((t,p)=>"command"in t?p:[]),$=e.parallel?Math.min(32,E()+4):1;return await y(n,{jobs:$,saves:e.save,inspect(t,p,k){let u=c[k];i[u]=b(t,u+1,p,e,s),a()}},{root:o,cwd:s,env:process.env,signal:f()}),i.every(t=>t?.ok)}export{N as runTurntCommand};
