import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a as L,b as z}from"./chunk-22DN3PKJ.js";import{a as D,d as M}from"./chunk-FVYFT4NB.js";import{c as G,d as F}from"./chunk-CPRUBGTH.js";import{a as I}from"./chunk-IEFETYMM.js";import{e as y}from"./chunk-UVTYEOLT.js";import{a as H}from"./chunk-XO62UYXN.js";import{b as W}from"./chunk-4LTB7JU7.js";import"./chunk-A7777WWO.js";import{b as E}from"./chunk-AMAQVUDA.js";import{a as A,c as C,d as P}from"./chunk-QY6O6U2I.js";import"./chunk-OIQYJ4HR.js";
import"./chunk-CCVBXC7A.js";import"./chunk-Q2DLPWGU.js";import"./chunk-KGYEWWTM.js";import"./chunk-TK4MRKER.js";import{c as v,e as b}from"./chunk-XLYZLFP7.js";import"./chunk-SWHU5SV3.js";import{a as j,b as T,i as k,k as N}from"./chunk-CQPBFW4K.js";import"./chunk-55CDFFVJ.js";import{mkdtempSync as mt}from"node:fs";import{availableParallelism as lt}from"node:os";import{join as dt}from"node:path";var K=process.platform==="win32"?24e3:1e5,Q=4;function Y(t,e,n){return[...b(t,i=>n?i.env??"default":void 0)].map(([i,p])=>{let c=b(p,m=>m.path),r=e>1?Math.ceil(c.size/(e*Q)):c.size,a=[],l=0;for(let[m,d]of c){let o=Buffer.byteLength(m)+9,u=a.at(-1);(!u||u.paths.length===r||l+o>K)&&(u={env:i,paths:[],tests:[]},a.push(u),l=0),l+=o,u.paths.push(m),u.tests.push(...d)}return a})}import{closeSync as q,existsSync as tt,openSync as et,readSync as nt}from"node:fs";import{join as J}from"node:path";var st="1.12.0",R=t=>process.platform==="win32"?`Scripts\\${t}.exe`:`bin/${t}`;async function U(t,e){let n=t?void 0:E("turnt",e.env);if(n)return ot(n);let s=t??st,i=r=>{let a=J(r,R("python")),l=[a,"-m","pip","install","--disable-pip-version-check","--no-input",`turnt==${s}`];return[[["uv","venv","--no-project",r],["uv","pip","install","--python",a,`turnt==${s}`]],[[E("python3",e.env)?"python3":"python","-m","venv",r],l]]},p=r=>tt(J(r,R("python"))),c={name:"turnt",version:s,program:R("turnt"),installers:i,
intact:p,needs:"uv or python3"};return[await W(c,e)]}function ot(t){let e=Buffer.alloc(512);try{let s=et(t,"r");nt(s,e),q(s)}catch{return[t]}let n=/^#! ?(\S*python[\d.]*) -[A-Za-z]*[EI]/.exec(e.toString())?.[1];return n?[n,t]:[t]}function V(t,e){let n=`
${t.replaceAll(`\r
`,`
`)}`,s=/\n(not )?ok \d+ - /g,i=[];for(let p=s.exec(n);p;p=s.exec(n)){let c=e[i.length],r=c&&`
${p[1]??""}ok ${i.length+1} - ${y(c)}`,a=p.index+(r?.length??0),l=/(?: # .*)?(?:\n# .*)*(?=\n)/y;l.lastIndex=a;let m=r&&n.startsWith(r,p.index)?l.exec(n)?.[0]:void 0;if(m===void 0)return{points:i,stray:n.slice(p.index+1).split(`
`,1)[0]};i.push({ok:!p[1],notes:m.replace(/[ \n]# /g," ").trim()}),s.lastIndex=a}return{points:i}}import{existsSync as rt,mkdirSync as it,readFileSync as at,writeFileSync as pt}from"node:fs";import{delimiter as ct,join as w}from"node:path";var ut=`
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
`;function Z(t,e){let n=w(t,"site");return it(n,{recursive:!0}),pt(w(n,"sitecustomize.py"),ut),{...e,GOLDGATE_RECORDINGS:t,PYTHONPATH:[n,e.PYTHONPATH].filter(Boolean).join(ct)}}function _(t,e){let n=s=>w(t,`${e}.${s}`);if(rt(n("json")))return{...JSON.parse(at(n("json"),"utf8")),copy:n}}async function Zt(t,e){let n=G(t),{tests:s,problems:i}=M(n,["turnt"],e);if(s.length===0)return{tests:[],problems:i};let p=await U(t.runnerVersion,e),c=t.jobs??(n.parallel?lt():1),r=0,a=o=>{r+=o.match(/^(?:not )?ok \d/gm)?.length??0,e.log.progress(r,s.length,o)},l=async(o,u)=>{let h={command:p,options:n,context:{...e,signal:u},scratch:o,onStdout:a},g=[];for(let x of Y(s,c,n.envs.length>0))g.push(await H(x,c,S=>ft(S,h)));return g.flat()},m=await e.log.group(`Run ${T(s.length,"test")} with Turnt`,()=>I(
o=>C(e.signal,t.timeout,u=>l(o,u))));z(m.flatMap(({batch:o,tests:u})=>u.map((h,g)=>({test:o.tests[g],result:h}))),e);let d=v(m.map(o=>({tests:o.tests,problems:o.fault?[o.fault]:[]})));return v([{tests:[],problems:[...i,...gt(m)]},d])}async function ft(t,{command:e,options:n,context:s,scratch:i,onStdout:p}){let c=mt(dt(i,"batch-")),[r="",...a]=e,l=[],m=new N(16*1024),d=await A({command:r,args:[...a,...F(n,t.env),"--",...t.paths],cwd:s.cwd,env:Z(c,s.env),signal:s.signal,onStdout:f=>{l.push(f),p(f.
toString())},onStderr:f=>{m.add(f.toString()),s.log.output(f.toString())}}),{points:o,stray:u}=V(Buffer.concat(l).toString(),t.tests),h=_(c,o.length+1)?.outputs.some(f=>!f.same);h&&!u&&o.length<t.tests.length&&o.push({ok:!1,notes:""});let g=o.map((f,B)=>L(t.tests[B],ht(f,_(c,B+1)),s)),x=!h&&o.length===t.tests.length,S=d.kind==="exited"&&d.code<=(o.some(f=>!f.ok)?1:0);if(d.kind==="stopped"||x&&S&&!u)return{batch:t,tests:g,exit:d};let O=x?void 0:t.tests[o.length-(h?1:0)],$=t.tests.length-o.length,
X=[`Turnt ${P(d)}${O?` at ${y(O)}`:", which no failed test explains"}.`,$>0?` ${T($,"test")} never reported.`:"",u?` It reported a test that its configuration does not give: ${u}`:"",`
${yt(m.text())}`];return{batch:t,tests:g,exit:d,fault:{message:X.join("")}}}function ht(t,e){let n=e&&e.seconds*1e3;if(t.ok)return{durationMs:n,mismatches:[]};let s=`${t.notes}
This Turnt cannot be watched, so there is no diff. Set runner-version to install one that can.`;if(!e)return{failure:s,mismatches:[]};let i=e.outputs.flatMap(({snapshot:a,source:l,same:m},d)=>{if(m)return[];let[o,u]=["expected","actual"].map(h=>D(e.copy(`${d}.${h}`)));return[{snapshot:a,source:l,expected:o,actual:u}]}),p={stdout:e.copy("stdout"),stderr:e.copy("stderr")},c=i.length===0&&!t.notes.startsWith("exit code")?t.notes||"failed":void 0,r=t.notes.startsWith("exit code")?e.code:void 0;return{
durationMs:n,wrongExitCode:r,failure:c,mismatches:i,streams:p}}function gt(t){let e=t.filter(r=>r.exit.kind==="stopped"),[n]=e;if(!n)return[];let s=e.reduce((r,a)=>r+a.batch.tests.length-a.tests.length,0),i=n.batch.tests[n.tests.length],p=i?` while running ${y(i)}`:"",c=t.reduce((r,a)=>r+a.batch.tests.length,0);return[{message:`Turnt ${P(n.exit)}${p}. ${j(s)} of ${T(c,"test")} never reported.`}]}function yt(t){let e=t.lastIndexOf(`Traceback (most recent call last):
`),n=e<0?t:t.slice(e).split(`
`).slice(1).filter(s=>!s.startsWith(" ")).join(`
`);return k(n,20)}export{Zt as runTurnt};
