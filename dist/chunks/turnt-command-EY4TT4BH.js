import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a as y,c as b}from"./chunk-CU6CTTVH.js";import{a as T}from"./chunk-ILUPS25D.js";import{e as v}from"./chunk-ZRILH4JT.js";import"./chunk-3WABGKMI.js";import"./chunk-7TYRS6I3.js";import"./chunk-FIP3Y36B.js";import{b as w}from"./chunk-ZGXT76TL.js";import{f as h,g}from"./chunk-MOT5VCMC.js";import{a as d,k as m,la as f}from"./chunk-KIIWASM3.js";import"./chunk-6JQTEKUC.js";import"./chunk-6CBLFTY6.js";import"./chunk-55CDFFVJ.js";import{spawnSync as O}from"node:child_process";import{availableParallelism as S}from"node:os";var k=`Usage: goldgate turnt [OPTIONS] [FILE]...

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
`;async function V(r){let e=w(r);e.help&&process.stdout.write(k);let n=e.files.find(s=>!T(s));if(n!==void 0&&!e.help)throw new d(`${n} does not exist.`);if(e.help||e.files.length===0)return 0;let o=m(".","."),c=s=>process.stdout.write(`${s}: Could not decode text. Consider setting \`binary=true\`.
`),p=new v(e,[],o,c),u=e.files.flatMap(s=>{try{return p.testsOf(s)}catch(i){if(!(i instanceof h))throw i;return[{path:s,cause:g(i,o.cwd).message}]}});return(e.print?E(u):await x(u,e,o.cwd))?0:1}function E(r){return r.map(n=>(process.stderr.write("cause"in n?`goldgate: ${n.cause}
`:`$ ${n.command}
`),"command"in n&&O(n.command,{shell:!0,cwd:n.directory,stdio:"inherit"}).status===0)).every(Boolean)}async function x(r,e,n){let o=r.map((t,a)=>"cause"in t?{ok:!1,stdout:`not ok ${a+1} - ${t.path}
# ${t.cause}
`,stderr:`goldgate: ${t.cause}
`}:void 0),c=0,p=()=>{for(let t=o[c];t;t=o[++c])t.stderr&&process.stderr.write(t.stderr),process.stdout.write(t.stdout)};process.stdout.write(`1..${r.length}
`),p();let u=r.filter(t=>"command"in t),s=r.flatMap((t,a)=>"command"in t?a:[]),i=e.parallel?Math.min(32,S()+4):1;return await y(u,{jobs:i,saves:e.save,inspect(t,a,$){let l=s[$];o[l]=b(t,l+1,a,e,n),p()}},{cwd:n,env:process.env,signal:f()}),o.every(t=>t?.ok)}export{V as runTurntCommand};
