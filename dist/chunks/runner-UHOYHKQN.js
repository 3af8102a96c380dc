import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a as h,b as I,c as ft}from"./chunk-3Z5KDD2X.js";import{a as ct}from"./chunk-LY36V5OM.js";import{A as ut,B as pt,C as k,F as mt,a as b,c as et,f as N,h as A,j as E,k as it,l as x,m as v,u as at,v as S,w as B,y as D}from"./chunk-IHA65VI6.js";import{a as ot,b as w,i as rt,k as st}from"./chunk-CQPBFW4K.js";import"./chunk-6G7CKFX6.js";import{mkdtempSync as vn}from"node:fs";import{availableParallelism as Tn}from"node:os";import{join as bn}from"node:path";import{closeSync as Bt,openSync as Dt,readFileSync as dt,readSync as kt}from"node:fs";import{constants as It}from"node:os";import{posix as Mt,resolve as M}from"node:path";var Ft=64*1024*1024,$=256*1024;function gt(t){let n=x(t);if(n?.isFile())return n.size>Ft?n.size:dt(t)}function ht(t,n,{root:e,cwd:o}){let r=c=>E(e,M(o,c)),s={name:r(t.path),suite:t.env,status:"passed"};it(e,M(o,t.path))&&v(M(o,t.path))&&(s.file=s.name),n.durationMs!==void 0&&(s.durationMs=Math.round(n.durationMs*10)/10);let a=n.failure??(n.wrongExitCode===void 0?void 0:Ut(n.wrongExitCode,t));if(a===void 0&&n.mismatches.length===0)return t.todo?{...s,todoPassed:!0}:s;s.status=t.todo?"todo":"faile\
d",s.reproduce=t.reproduce;let u=n.streams&&lt(n.streams.stderr);if(a!==void 0)return{...s,message:a,output:u||n.streams&&lt(n.streams.stdout)};let i=n.mismatches.map(c=>zt(c,r,Mt.dirname(s.name)));s.message=i.map(({reason:c})=>c).join("; ");let p=i.flatMap(({diff:c})=>c??[]);return p.length>0&&(s.diffs=p),u&&!t.outputs.some(c=>c.source==="2")&&(s.output=u),p.length===i.length&&!t.todo&&(s.acceptCommand=t.acceptCommand),s}function Ut(t,n){let e=Object.entries(It.signals).find(([,o])=>o===(t<0?-t:
t-128))?.[0];return`exit code ${t}${e?` (${e})`:""}, expected ${n.exitCode}`}function zt({snapshot:t,source:n,expected:e,actual:o},r,s){let a=r(t),u=p=>p.startsWith(`${s}/`)?p.slice(s.length+1):p;if(o===void 0)return{reason:`the command did not write ${u(r(n))}, the output for ${u(a)}`};if(typeof o=="number"||typeof e=="number"){let p=c=>w(typeof c=="number"?c:c?.length??0,"byte");return{reason:`${u(a)} differs, and is too large to diff: expected ${p(e)}, got ${p(o)}`}}let i=at(a,e,o);return{reason:e?
`${u(a)} differs${i.note?` (${i.note})`:""}`:`${u(a)} is missing`,diff:i}}function lt(t){let n=x(t)?.size;if(!n)return;if(n<=2*$)return dt(t,"utf8");let e=Dt(t,"r"),o=[0,n-$].map(r=>{let s=Buffer.alloc($);return s.toString("utf8",0,kt(e,s,0,$,r))});return Bt(e),o.join(`
\u2026
`)}import{parseArgs as Ht}from"node:util";var yt="turnt.toml",U={save:{type:"boolean"},diff:{type:"boolean"},print:{type:"boolean",short:"p"},verbose:{type:"boolean",short:"v"},parallel:{type:"boolean",short:"j"},help:{type:"boolean",short:"h"},args:{type:"string",short:"a"},config:{type:"string",short:"c"},env:{type:"string",short:"e",multiple:!0}};function Gt(t){let{values:n,positionals:e,tokens:o}=Ht({args:[...t],options:U,strict:!1,tokens:!0});for(let r of o){if(r.kind!=="option")continue;if(!Object.hasOwn(U,r.name))throw new b(`Tur\
nt has no option ${r.rawName}.`);let s=U[r.name].type==="string";if(s!==(r.value!==void 0))throw new b(`Turnt's option ${r.rawName} ${s?"needs a":"takes no"} value.`)}return{save:n.save===!0,diff:n.diff===!0,print:n.print===!0,verbose:n.verbose===!0,parallel:n.parallel===!0,help:n.help===!0,args:n.args,config:n.config??yt,envs:n.env??[],files:e}}function xt(t){let n=Gt(t.args);if(n.print||n.help)throw new b("args: with --print or --help Turnt checks nothing. Remove it.");return{...n,envs:[...new Set(
[...t.envs,...n.envs])],files:[...t.tests,...n.files]}}function C({config:t,args:n},e){return[...t===yt?[]:[`--config=${t}`],...n===void 0?[]:[`--args=${n}`],...e===void 0?[]:[`--env=${e}`]]}import{dirname as Qt,relative as tn,resolve as X}from"node:path";import{posix as Lt}from"node:path";var z="\\t-\\r\\x1c-\\x20\\x85\\xa0\\u1680\\u2000-\\u200a\\u2028\\u2029\\u202f\\u205f\\u3000";function H(t){return t.slice(t.lastIndexOf("/")+1)}function G(t){return t.slice(0,t.lastIndexOf("/")+1).replace(/(?<=[^/])\/+$/,"")}function R(t,n){return n.startsWith("/")||t===""?n:t.endsWith("/")?t+n:`${t}/${n}`}function vt(t){return Lt.normalize(t).replace(/(?<=.)\/$/,"")}function L(t){let n=t.lastIndexOf(".");return/[^.]/.test(t.slice(0,Math.max(n,0)))?t.slice(0,n):
t}function W(t){return t.split(new RegExp(`[${z}]+`)).filter(Boolean)}function Tt(t){let[n="",e]=W(t);return e===void 0&&/^[+-]?\d+(?:_\d+)*$/.test(n)?Number(n.replaceAll("_","")):void 0}var Wt=/^\{(\w+)(?:\[(\d+)\])?(?:!([rs]))?(?::(?:(.)?([<>^]))?([1-9]\d{0,3})?(?:\.(\d+))?s?)?\}$/u;function bt(t,n){return t.replace(/\{\{|\}\}|\{[^{}]*\}|[{}]/g,e=>{if(e==="{{"||e==="}}")return e[0];let[,o="",r,s,a=" ",u="<",i=0,p]=Wt.exec(e)??[],c=Object.hasOwn(n,o)?n[o]:void 0,l=r===void 0?c:[...c??""][Number(
r)];if(l===void 0){let y=Object.keys(n).map(T=>`{${T}}`);throw new RangeError(`${e} is not one of ${y.join(", ")}. Write a literal brace twice: {{ or }}`)}let f=[...s==="r"?Yt(l):l].slice(0,p?Number(p):void 0),m=Math.max(0,Number(i)-f.length),d=u===">"?m:u==="^"?m>>1:0;return a.repeat(d)+f.join("")+a.repeat(m-d)})}function Yt(t){let n=t.includes("'")&&!t.includes('"')?'"':"'";return n+t.replaceAll("\\","\\\\").replaceAll(n,`\\${n}`).replaceAll("	","\\t")+n}import{dirname as wt,resolve as Xt}from"node:path";var P=class{constructor(n){this.name=n}name;byFolder=new Map;of(n){let e=this.inFolder(wt(n));if(e instanceof h)throw e;return e}inFolder(n){let e=this.byFolder.get(n)??this.search(n);return this.byFolder.set(n,e),e}search(n){let e=Xt(n,this.name);if(v(e))return Jt(e,n);let o=wt(n);return o!==n&&x(o)?.dev===x(n)?.dev?this.inFolder(o):{envs:[Y(I.empty(e))]}}};function Jt(t,n){try{let e=I.read(t),o=e.table("envs");return{file:t,folder:n,envs:o?o.keys().map(r=>Y(o.table(r),r)):[Y(e)]}}catch(e){if(e instanceof
h)return e;throw e}}function Y(t,n){let e=t.table("output");return{name:n,isDefault:t.value("default","boolean")??!0,command:t.value("command","string"),outputs:new Map(e?e.keys().map(o=>[o,e.value(o,"string")]):[["out","-"]]),returnCode:t.value("return_code","number")??0,outBase:t.value("out_base","string")??"out",outDir:t.value("out_dir","string")??".",optsFile:t.value("opts_file","string"),binary:t.value("binary","boolean")??!1,todo:t.value("todo","boolean")??!1}}import{isUtf8 as Zt}from"node:buffer";import{readFileSync as qt}from"node:fs";var O=t=>new RegExp(`(?<![\\p{L}\\p{N}_])${t}:[${z}]+([^\\n]*)`,"gu"),Kt={CMD:O("CMD"),ARGS:O("ARGS"),OUT:O("OUT"),RETURN:O("RETURN"),TODO:O("TODO")};function Et(t){try{let n=qt(t);return Zt(n)?n.toString().replace(/\r\n?/g,`
`):void 0}catch(n){throw new h(t,`cannot be read: ${et(n)}`)}}function Ot(t,n,e){let o=i=>n.includes(`${i}:`)?[...n.matchAll(Kt[i])]:[],r=(i,p)=>{throw new h(e,`"${i[0]}" is read as an override, and ${p}`,n.slice(0,i.index).split(`
`).length)},s=o("OUT").map(i=>{let p=W(i[1]);return p.length===2?p:r(i,'must give an extension and a source, as in "OUT: out -"')}),[a]=o("RETURN"),u=o("TODO")[0]?.[1];return{...t,command:o("CMD")[0]?.[1]||t.command,args:o("ARGS")[0]?.[1],outputs:s.length>0?new Map(s):t.outputs,returnCode:a?.[1]?Tt(a[1])??r(a,"must give a whole number and nothing else"):t.returnCode,todo:u?u==="true":t.todo}}function St(t,n){if(t.files.length===0)throw new b("tests is not set. Turnt does not find tests by itself: name them, as in 'test/**/*.t'.");let{paths:e,problems:o}=ct("tests",t.files,n.cwd),r=new J(t,n),s=[],a=new Map;for(let i of e)try{s.push(...r.testsOf(i))}catch(p){if(!(p instanceof h))throw p;let c=nn(p,n.root);a.set(c.message,c)}let u=e.length>0&&a.size===0?t.envs.filter(i=>!r.envNames.has(i)):[];for(let i of u)o.push({message:`envs: no test has an environment called ${i}. They have: ${[...r.
envNames].join(", ")}.`});return{tests:s,problems:[...o,...a.values()]}}function nn(t,n){let e=E(n,t.file),o=`${e}${t.line?`:${t.line}`:""}: ${t.message}.`;return v(t.file)?{message:o,file:e,line:t.line}:{message:o}}var J=class{constructor(n,e){this.options=n;this.folders=e;this.configs=new P(n.config)}options;folders;envNames=new Set;configs;testsOf(n){let e=X(this.folders.cwd,n),o=this.configs.of(e),r=x(e)?.isDirectory()??!1,{envs:s}=this.options;for(let a of o.envs)this.envNames.add(a.name??"\
default");return o.envs.filter(a=>s.length>0?s.includes(a.name??"default"):a.isDefault).map(a=>this.testIn(a,o,n,r))}testIn(n,e,o,r){let s=X(this.folders.cwd,o),a=r?n.optsFile&&X(s,n.optsFile):s,u=a&&!n.binary&&v(a)?Et(a):"",i=Ot(n,u??"",a||s);if(!i.command)throw en(e,s,r,this.options.config);let p=e.folder??Qt(s),c=tn(p,s),l={filename:S(c),base:S(L(H(c))),args:this.options.args??i.args??""},f=y=>y&&e.file||a||s,m=C(this.options,i.name??(i.isDefault?void 0:"default")),d=E(this.folders.root,s).replace(
/^-/,"./-");return{path:o,env:i.name,command:$t(i.command,l,f(i.command===n.command),"command"),directory:p,outputs:on(i,o,r,f(i.outputs===n.outputs)),exitCode:i.returnCode,todo:i.todo,reproduce:B(["turnt","--diff",...m,d]),acceptCommand:B(["turnt","--save",...m,d])}}};function en(t,n,e,o){if(t.file)return new h(t.file,'no command is set. Add command = "\u2026" here, or a CMD: line to the test');let r=e?"A directory is one test; to run the files in it, name them with a glob":"Add one, or a CMD: \
line";return new h(n,`no ${o} above it gives it a command. ${r}`)}function on(t,n,e,o){let r=H(n),s=L(r),a=vt(R(e?n:G(n),t.outDir));return[...t.outputs].map(([u,i])=>({snapshot:R(a,`${e?t.outBase:s}.${u}`),source:i==="-"||i==="2"?i:R(G(n),$t(i,{filename:r,base:S(s)},o,"output"))}))}function $t(t,n,e,o){try{return bt(t,n)}catch(r){throw r instanceof RangeError?new h(e,`in the ${o}, ${r.message}`):r}}async function Ct(t,n,e){let o=[],r=0,s=async a=>{for(let u=r++;u<t.length;u=r++)o[u]=await e(t[u],a)};return await Promise.all(Array.from({length:Math.min(n,t.length)},(a,u)=>s(u))),o}var rn=process.platform==="win32"?24e3:1e5,sn=4;function Rt(t,n,e){return[...A(t,r=>e?r.env??"default":void 0)].map(([r,s])=>{let a=A(s,c=>c.path),u=n>1?Math.ceil(a.size/(n*sn)):a.size,i=[],p=0;for(let[c,l]of a){let f=Buffer.byteLength(c)+9,m=i.at(-1);(!m||m.paths.length===u||p+f>rn)&&(m={env:r,paths:[],tests:[]},i.push(m),p=0),p+=f,m.paths.push(c),m.tests.push(...l)}return i})}import{closeSync as an,existsSync as un,openSync as pn,readSync as cn}from"node:fs";import{join as Pt}from"node:path";var fn="1.12.0",Z=t=>process.platform==="win32"?`Scripts\\${t}.exe`:`bin/${t}`;async function jt(t,n){let e=t?void 0:D("turnt",n.env);if(e)return mn(e);let o=t??fn,r=u=>{let i=Pt(u,Z("python")),p=[i,"-m","pip","install","--disable-pip-version-check","--no-input",`turnt==${o}`];return[[["uv","venv","--no-project",u],["uv","pip","install","--python",i,`turnt==${o}`]],[[D("python3",n.env)?"python3":"python","-m","venv",u],p]]},s=u=>un(Pt(u,Z("python"))),a={name:"turnt",version:o,program:Z("turnt"),
installers:r,intact:s,needs:"uv or python3"};return[await mt(a,n)]}function mn(t){let n=Buffer.alloc(512);try{let o=pn(t,"r");cn(o,n),an(o)}catch{return[t]}let e=/^#! ?(\S*python[\d.]*) -[A-Za-z]*[EI]/.exec(n.toString())?.[1];return e?[e,t]:[t]}function j({path:t,env:n}){return n?`${t} ${n}`:t}function _t(t,n){let e=`
${t.replaceAll(`\r
`,`
`)}`,o=/\n(not )?ok \d+ - /g,r=[];for(let s=o.exec(e);s;s=o.exec(e)){let a=n[r.length],u=a&&`
${s[1]??""}ok ${r.length+1} - ${j(a)}`,i=s.index+(u?.length??0),p=/(?: # .*)?(?:\n# .*)*(?=\n)/y;p.lastIndex=i;let c=u&&e.startsWith(u,s.index)?p.exec(e)?.[0]:void 0;if(c===void 0)return{points:r,stray:e.slice(s.index+1).split(`
`,1)[0]};r.push({ok:!s[1],notes:c.replace(/[ \n]# /g," ").trim()}),o.lastIndex=i}return{points:r}}import{existsSync as ln,mkdirSync as dn,readFileSync as gn,writeFileSync as hn}from"node:fs";import{delimiter as yn,join as q}from"node:path";var xn=`
import json, os, shutil, subprocess, sys, time

HERE = os.path.dirname(os.path.abspath(__file__))
FOLDER = os.environ.get('GOLDGATE_RECORDINGS')
real_run = subprocess.run


def content(path):
    try:
        with open(path, 'rb') as file:
            return file.read()
    except OSError:
        return None


def without_recorder():
    # Not done at start-up, when this may be a launcher that has yet to start Turnt.
    env = dict(os.environ)
    env.pop('GOLDGATE_RECORDINGS', None)
    rest = [part for part in env.pop('PYTHONPATH', '').split(os.pathsep) if part != HERE]
    if rest:
        env['PYTHONPATH'] = os.pathsep.join(rest)
    return env


def record(index, test, code, seconds, streams):
    prefix = os.path.join(FOLDER, str(index))
    outputs = []
    for number, (snapshot, source) in enumerate(test.out_files.items()):
        expected, actual = content(snapshot), content(streams.get(source, source))
        same = actual is not None and actual == expected
        outputs.append({'snapshot': snapshot, 'source': source, 'same': same})
        for kind, data in (('expected', expected), ('actual', actual)):
            if data is not None and not same:
                with open('%s.%d.%s' % (prefix, number, kind), 'wb') as file:
                    file.write(data)
    if code != test.return_code or not all(output['same'] for output in outputs):
        shutil.copyfile(streams['-'], prefix + '.stdout')
        shutil.copyfile(streams['2'], prefix + '.stderr')
    with open(prefix + '.part', 'w') as file:
        json.dump({'code': code, 'seconds': seconds, 'outputs': outputs}, file)
    os.replace(prefix + '.part', prefix + '.json')


def run(*args, **options):
    caller = sys._getframe(1)
    if not options.get('shell') or not caller.f_globals.get('__name__', '').startswith('turnt'):
        return real_run(*args, **options)
    options.setdefault('env', without_recorder())
    started = time.monotonic()
    process = real_run(*args, **options)
    try:
        streams = {'-': options['stdout'].name, '2': options['stderr'].name}
        record(caller.f_locals['idx'], caller.f_locals['test'], process.returncode, time.monotonic() - started, streams)
    except Exception:
        pass  # Turnt's verdict stands without a recording, and the report says that one is missing.
    return process


if FOLDER:
    subprocess.run = run
    if hasattr(sys.stdout, 'reconfigure'):
        sys.stdout.reconfigure(encoding='utf-8', errors='surrogateescape', line_buffering=True)

# Load the sitecustomize that this one hides, if there is one.
sys.path[:] = [part for part in sys.path if os.path.abspath(part) != HERE]
this = sys.modules.pop('sitecustomize')
try:
    import sitecustomize
except ImportError:
    sys.modules['sitecustomize'] = this
`;function Nt(t,n){let e=q(t,"site");return dn(e,{recursive:!0}),hn(q(e,"sitecustomize.py"),xn),{...n,GOLDGATE_RECORDINGS:t,PYTHONPATH:[e,n.PYTHONPATH].filter(Boolean).join(yn)}}function K(t,n){let e=o=>q(t,`${n}.${o}`);if(ln(e("json")))return{...JSON.parse(gn(e("json"),"utf8")),copy:e}}async function Ae(t,n){let e=xt(t),{tests:o,problems:r}=St(e,n);if(o.length===0)return{tests:[],problems:r};let s=await jt(t.runnerVersion,n),a=t.jobs??(e.parallel?Tn():1),u=0,i=f=>{u+=f.match(/^(?:not )?ok \d/gm)?.length??0,n.log.progress(u,o.length,f)},p=async(f,m)=>{let d={command:s,options:e,context:{...n,signal:m},scratch:f,onStdout:i},y=[];for(let T of Rt(o,a,e.envs.length>0))y.push(await Ct(T,a,_=>wn(_,d)));return y.flat()},c=await n.log.group(`Run ${w(o.length,"test")} with Turnt`,()=>ft(
f=>pt(n.signal,t.timeout,m=>p(f,m)))),l=N(c.map(f=>({tests:f.tests,problems:f.fault?[f.fault]:[]})));return N([{tests:[],problems:[...r,...On(c)]},l])}async function wn(t,{command:n,options:e,context:o,scratch:r,onStdout:s}){let a=vn(bn(r,"batch-")),[u="",...i]=n,p=[],c=new st(16*1024),l=await ut({command:u,args:[...i,...C(e,t.env),...e.save?["--save"]:[],"--",...t.paths],cwd:o.cwd,env:Nt(a,o.env),signal:o.signal,onStdout:g=>{p.push(g),s(g.toString())},onStderr:g=>{c.add(g.toString()),o.log.output(
g.toString())}}),{points:f,stray:m}=_t(Buffer.concat(p).toString(),t.tests),d=K(a,f.length+1)?.outputs.some(g=>!g.same);d&&!m&&f.length<t.tests.length&&f.push({ok:!1,notes:""});let y=f.map((g,nt)=>ht(t.tests[nt],En(g,K(a,nt+1)),o)),T=!d&&f.length===t.tests.length,_=l.kind==="exited"&&l.code<=(f.some(g=>!g.ok)?1:0);if(l.kind==="stopped"||T&&_&&!m)return{batch:t,tests:y,exit:l};let Q=T?void 0:t.tests[f.length-(d?1:0)],tt=t.tests.length-f.length,At=[`Turnt ${k(l)}${Q?` at ${j(Q)}`:", which no faile\
d test explains"}.`,tt>0?` ${w(tt,"test")} never reported.`:"",m?` It reported a test that its configuration does not give: ${m}`:"",`
${Sn(c.text())}`];return{batch:t,tests:y,exit:l,fault:{message:At.join("")}}}function En(t,n){let e=n&&n.seconds*1e3;if(t.ok)return{durationMs:e,mismatches:[]};let o=`${t.notes}
This Turnt cannot be watched, so there is no diff. Set runner-version to install one that can.`;if(!n)return{failure:o,mismatches:[]};let r=n.outputs.flatMap(({snapshot:i,source:p,same:c},l)=>{if(c)return[];let[f,m]=["expected","actual"].map(d=>gt(n.copy(`${l}.${d}`)));return[{snapshot:i,source:p,expected:f,actual:m}]}),s={stdout:n.copy("stdout"),stderr:n.copy("stderr")},a=r.length===0&&!t.notes.startsWith("exit code")?t.notes||"failed":void 0,u=t.notes.startsWith("exit code")?n.code:void 0;return{
durationMs:e,wrongExitCode:u,failure:a,mismatches:r,streams:s}}function On(t){let n=t.filter(u=>u.exit.kind==="stopped"),[e]=n;if(!e)return[];let o=n.reduce((u,i)=>u+i.batch.tests.length-i.tests.length,0),r=e.batch.tests[e.tests.length],s=r?` while running ${j(r)}`:"",a=t.reduce((u,i)=>u+i.batch.tests.length,0);return[{message:`Turnt ${k(e.exit)}${s}. ${ot(o)} of ${w(a,"test")} never reported.`}]}function Sn(t){let n=t.lastIndexOf(`Traceback (most recent call last):
`),e=n<0?t:t.slice(n).split(`
`).slice(1).filter(o=>!o.startsWith(" ")).join(`
`);return rt(e,20)}export{Ae as runTurnt};
