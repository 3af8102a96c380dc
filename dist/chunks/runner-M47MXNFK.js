import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a as $}from"./chunk-RRLWYZNG.js";import{a as Q,b as K,c as X}from"./chunk-KJWWYU5G.js";import{a as V,g as y,m as Y}from"./chunk-MUR7VO6N.js";import"./chunk-ZCTFGZ3S.js";import"./chunk-6J5UUSEO.js";import"./chunk-325XHNEU.js";import{a as tt}from"./chunk-D2UILEZT.js";import{a as W,b as z}from"./chunk-FIP3Y36B.js";import{a as q}from"./chunk-CJYXVMDA.js";import"./chunk-JTBWJV66.js";import"./chunk-NZ7TJNNS.js";import"./chunk-665I32YL.js";
import{a as _}from"./chunk-FGXDZLEC.js";import"./chunk-RUOL6RGO.js";import"./chunk-H723KUK3.js";import{Df as F,Ef as w,Gf as G,If as H,Jf as E,Lc as A,Lf as U,Mf as Z,Yf as P,Zf as J,ha as O,la as M,ma as S,va as D,xa as L}from"./chunk-LWBYQVSQ.js";import"./chunk-55CDFFVJ.js";import{mkdtempSync as xt}from"node:fs";import{join as Tt}from"node:path";var ut=4;function nt(t,n,e){return[...O(t,a=>e?a.env??"default":void 0)].map(([a,s])=>{let i=O(s,c=>c.path),r=n>1?Math.ceil(i.size/(n*ut)):i.size;return q(i,([c])=>c,r).map(c=>({env:a,paths:c.map(([p])=>p),tests:c.flatMap(([,p])=>p)}))})}import{closeSync as pt,existsSync as lt,openSync as mt,readSync as dt}from"node:fs";import{join as et}from"node:path";var ft="1.12.0",j=t=>process.platform==="win32"?`Scripts\\${t}.exe`:`bin/${t}`;async function ot(t,n){let e=t?void 0:_("turnt",n.env);if(e)return ht(e);let o=t??ft,a=r=>{let c=et(r,j("python")),p=[c,"-m","pip","install","--disable-pip-version-check","--no-input",`turnt==${o}`];return[[["uv","venv","--no-project",r],["uv","pip","install","--python",c,`turnt==${o}`]],[[_("python3",n.env)?"python3":"python","-m","venv",r],p]]},s=r=>lt(et(r,j("python"))),i={name:"turnt",version:o,program:j("turnt"),
installers:a,intact:s,needs:"uv or python3"};return[await tt(i,n)]}function ht(t){let n=Buffer.alloc(512);try{let o=mt(t,"r");dt(o,n),pt(o)}catch{return[t]}let e=/^#! ?(\S*python[\d.]*) -[A-Za-z]*[EI]/.exec(n.toString())?.[1];return e?[e,t]:[t]}function st(t,n){let e=`
${t.replaceAll(`\r
`,`
`)}`,o=/\n(not )?ok \d+ - /g,a=[];for(let s=o.exec(e);s;s=o.exec(e)){let i=n[a.length],r=i&&`
${s[1]??""}ok ${a.length+1} - ${y(i)}`,c=s.index+(r?.length??0),p=/(?: # .*)?(?:\n# .*)*(?=\n)/y;p.lastIndex=c;let d=r&&e.startsWith(r,s.index)?p.exec(e)?.[0]:void 0;if(d===void 0)return{points:a,stray:e.slice(s.index+1).split(`
`,1)[0]};a.push({ok:!s[1],notes:d.replace(/[ \n]# /g," ").trim()}),o.lastIndex=c}return{points:a}}import{existsSync as rt,readFileSync as gt}from"node:fs";import{join as v}from"node:path";var k="has-room",yt=`
import errno, json, os, shutil, subprocess, sys, tempfile, time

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


def check_room():
    # Many programs exit with 0 when a write fails, so only a write of our own shows that Turnt's folder is full.
    with tempfile.TemporaryFile() as file:
        file.write(bytes(16 * 1024))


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
        check_room()
        streams = {'-': options['stdout'].name, '2': options['stderr'].name}
        record(caller.f_locals['idx'], caller.f_locals['test'], process.returncode, time.monotonic() - started, streams)
    except Exception as error:
        # Turnt's verdict stands without a recording, and the report says that one is missing.
        if getattr(error, 'errno', None) in (errno.ENOSPC, errno.EDQUOT):
            shutil.rmtree(os.path.join(FOLDER, '${k}'), ignore_errors=True)
    return process


if FOLDER:
    subprocess.run = run
    if hasattr(sys.stdout, 'reconfigure'):
        sys.stdout.reconfigure(encoding='utf-8', errors='surrogateescape', line_buffering=True)
${U}`;function it(t,n){let e=v(t,"site");return w(e,"sitecustomize.py",yt),w(v(t,k),"yes",""),{...n,GOLDGATE_RECORDINGS:t,...Z(e,n)}}var at=t=>!rt(v(t,k));function B(t,n){let e=o=>v(t,`${n}.${o}`);if(rt(e("json")))return{...JSON.parse(gt(e("json"),"utf8")),copy:e}}var bt=/^(not )?ok \d/;function cn(t,n,e){let o=t.jobs??(P(t).parallel?"auto":1);return X($(t,e,n),{...t,jobs:o},n)}async function un(t,n,e){let o=P(t),a=W(t.jobs??(o.parallel?"auto":1)),s;return K($(t,e,n),t,n,async(i,r,c)=>{s??=await ot(t.runnerVersion,n);let p={command:s,options:o,collector:c},d=async(u,l)=>{let h={...p,context:{...n,signal:l},scratch:u};n.log.progress?.({kind:"planned",total:i.length});let x=[],T=r!=="Run"||o.envs.length>0||n.only!==void 0;for(let b of nt(i,a,T))x.push(await z(
b,a,R=>St(R,h)));return x.flat()},g=await n.log.group(`${r} ${S(i.length,"test")} with Turnt`,()=>F(u=>H(n.signal,t.timeout,l=>d(u,l))));return{results:new Map(g.flatMap(u=>u.tests.map((l,h)=>[u.batch.tests[h],l]))),problems:[...Rt(g),...g.flatMap(u=>u.fault??[])]}})}async function St(t,{command:n,options:e,context:o,collector:a,scratch:s}){let i=xt(Tt(s,"batch-")),[r="",...c]=n,p=[],d=new L(16*1024),g=wt(t,o.log),f=await G({command:r,args:[...c,...J(e,t.env),"--",...t.paths],cwd:o.cwd,env:it(i,
o.env),signal:o.signal,onStdout:m=>{p.push(m),g(m.toString())},onStderr:m=>{d.add(m.toString()),o.log.output(m.toString())}}),{points:u,stray:l}=st(Buffer.concat(p).toString(),t.tests),h=B(i,u.length+1)?.outputs.some(m=>!m.same);h&&!l&&u.length<t.tests.length&&u.push({ok:!1,notes:""});let x=at(i),T=u.map((m,I)=>Q(t.tests[I],vt(m,B(i,I+1),x),o,a)),b=!h&&u.length===t.tests.length,R=f.kind==="exited"&&f.code<=(u.some(m=>!m.ok)?1:0);if(f.kind==="stopped"||b&&R&&!l)return{batch:t,tests:T,exit:f};let C=b?
void 0:t.tests[u.length-(h?1:0)],N=t.tests.length-u.length,ct=[`Turnt ${E(f)}${C?` at ${y(C)}`:", which no failed test explains"}.`,N>0?` ${S(N,"test")} never reported.`:"",l?` It reported a test that its configuration does not give: ${l}`:"",`
${Ot(d.text())}`];return{batch:t,tests:T,exit:f,fault:{message:ct.join("")}}}function vt(t,n,e){if(!n&&e)return{failure:Y,mismatches:[]};let o=n&&n.seconds*1e3;if(t.ok)return{durationMs:o,mismatches:[]};let a=`${t.notes}
This Turnt cannot be watched, so there is no diff. Set runner-version to install one that can.`;if(!n)return{failure:{kind:t.notes.startsWith("exit code")?"exit-code":"snapshot",message:a},mismatches:[]};let s=n.outputs.flatMap(({snapshot:p,source:d,same:g},f)=>{if(g)return[];let[u,l]=["expected","actual"].map(h=>V(n.copy(`${f}.${h}`)));return[{snapshot:p,source:d,expected:u,actual:l}]}),i={stdout:n.copy("stdout"),stderr:n.copy("stderr")},r=s.length===0&&!t.notes.startsWith("exit code")?{kind:"s\
napshot",message:t.notes||"failed"}:void 0,c=t.notes.startsWith("exit code")?n.code:void 0;return{durationMs:o,wrongExitCode:c,failure:r,mismatches:s,streams:i}}function Rt(t){let n=t.filter(r=>r.exit.kind==="stopped"),[e]=n;if(!e)return[];let o=n.reduce((r,c)=>r+c.batch.tests.length-c.tests.length,0),a=e.batch.tests[e.tests.length],s=a?` while running ${y(a)}`:"",i=t.reduce((r,c)=>r+c.batch.tests.length,0);return[{message:`Turnt ${E(e.exit)}${s}. ${M(o)} of ${S(i,"test")} never reported.`}]}function Ot(t){
let n=t.lastIndexOf(`Traceback (most recent call last):
`),e=n<0?t:t.slice(n).split(`
`).slice(1).filter(o=>!o.startsWith(" ")).join(`
`);return D(e,20)}function wt({tests:t},n){if(!n.progress)return s=>n.output(s);let e=0,o=()=>{let s=t[e];s&&n.progress?.({kind:"began",name:y(s)})},a=new A(s=>{let[i,r]=[bt.exec(s),t[e]];!i||!r||(n.progress?.({kind:"ended",name:y(r),hasFailed:i[1]!==void 0&&!r.todo}),e++,o())});return o(),s=>a.write(s)}export{cn as runOnEngine,un as runTurnt};
