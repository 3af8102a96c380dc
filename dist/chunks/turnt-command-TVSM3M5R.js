import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a as T,c as y}from"./chunk-EGCNOGF7.js";import{e as v}from"./chunk-LMIOOQBO.js";import{b as w}from"./chunk-YJL7WDEZ.js";import"./chunk-IEFETYMM.js";import{f as h,g}from"./chunk-R6IZBU3O.js";import"./chunk-27S3G3TC.js";import"./chunk-A7777WWO.js";import"./chunk-N5REXQBL.js";import{c as f}from"./chunk-AMAQVUDA.js";import"./chunk-O4QSLVVV.js";import"./chunk-G3W5AZBJ.js";import"./chunk-3XHBUZHH.js";import"./chunk-XO62UYXN.js";
import"./chunk-Q2DLPWGU.js";import"./chunk-SWHU5SV3.js";import{a as d,i as m}from"./chunk-YAHBLGXC.js";import"./chunk-CQPBFW4K.js";import"./chunk-55CDFFVJ.js";import{spawnSync as $}from"node:child_process";import{existsSync as O}from"node:fs";import{availableParallelism as S}from"node:os";var k=`Usage: goldgate turnt [OPTIONS] [FILE]...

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
`;async function V(r){let e=w(r);e.help&&process.stdout.write(k);let n=e.files.find(s=>!O(s));if(n!==void 0&&!e.help)throw new d(`${n} does not exist.`);if(e.help||e.files.length===0)return 0;let o=m(".","."),c=s=>process.stdout.write(`${s}: Could not decode text. Consider setting \`binary=true\`.
`),u=new v(e,[],o,c),l=e.files.flatMap(s=>{try{return u.testsOf(s)}catch(i){if(!(i instanceof h))throw i;return[{path:s,cause:g(i,o.cwd).message}]}});return(e.print?E(l):await x(l,e,o.cwd))?0:1}function E(r){return r.map(n=>(process.stderr.write("cause"in n?`goldgate: ${n.cause}
`:`$ ${n.command}
`),"command"in n&&$(n.command,{shell:!0,cwd:n.directory,stdio:"inherit"}).status===0)).every(Boolean)}async function x(r,e,n){let o=r.map((t,a)=>"cause"in t?{ok:!1,stdout:`not ok ${a+1} - ${t.path}
# ${t.cause}
`,stderr:`goldgate: ${t.cause}
`}:void 0),c=0,u=()=>{for(let t=o[c];t;t=o[++c])t.stderr&&process.stderr.write(t.stderr),process.stdout.write(t.stdout)};process.stdout.write(`1..${r.length}
`),u();let l=r.filter(t=>"command"in t),s=r.flatMap((t,a)=>"command"in t?a:[]),i=e.parallel?Math.min(32,S()+4):1;return await T(l,{jobs:i,saves:e.save,inspect(t,a,b){let p=s[b];o[p]=y(t,p+1,a,e,n),u()}},{cwd:n,env:process.env,signal:f()}),o.every(t=>t?.ok)}export{V as runTurntCommand};
