import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a as $}from"./chunk-LDDXFTV6.js";import{a as K,b as X,c as q}from"./chunk-J44LDZ3P.js";import{a as Y,g,m as Q}from"./chunk-DPJVZPID.js";import{a as V}from"./chunk-ZOCOLLSX.js";import{a as J}from"./chunk-CJYXVMDA.js";import"./chunk-RUOL6RGO.js";import"./chunk-4DWGPSLU.js";import"./chunk-YOEHHE65.js";import"./chunk-JACZMBEP.js";import"./chunk-S6M54UQH.js";import"./chunk-KAMSOTT6.js";import{a as E}from"./chunk-FGXDZLEC.js";
import{a as H,b as W}from"./chunk-FIP3Y36B.js";import{a as G,b as _}from"./chunk-ZUTZHFUQ.js";import"./chunk-LRXEKHPI.js";import"./chunk-EENXJ7GI.js";import{$ as L,Y as O,aa as S,af as P,bf as tt,ja as M,la as D,nb as A,pb as F,qb as w,uc as z,vc as U,wc as Z}from"./chunk-UOI45DXW.js";import"./chunk-55CDFFVJ.js";import{mkdtempSync as Tt}from"node:fs";import{join as St}from"node:path";var ut=4;function et(t,e,n){return[...O(t,a=>n?a.env??"default":void 0)].map(([a,s])=>{let i=O(s,c=>c.path),r=e>1?Math.ceil(i.size/(e*ut)):i.size;return J(i,([c])=>c,r).map(c=>({env:a,paths:c.map(([u])=>u),tests:c.flatMap(([,u])=>u)}))})}import{closeSync as mt,existsSync as lt,openSync as dt,readSync as ft}from"node:fs";import{join as nt}from"node:path";var ht="1.12.0",j=t=>process.platform==="win32"?`Scripts\\${t}.exe`:`bin/${t}`;async function ot(t,e){let n=t?void 0:E("turnt",e.env);if(n)return gt(n);let o=t??ht,a=r=>{let c=nt(r,j("python")),u=[c,"-m","pip","install","--disable-pip-version-check","--no-input",`turnt==${o}`];return[[["uv","venv","--no-project",r],["uv","pip","install","--python",c,`turnt==${o}`]],[[E("python3",e.env)?"python3":"python","-m","venv",r],u]]},s=r=>lt(nt(r,j("python"))),i={name:"turnt",version:o,program:j("turnt"),
installers:a,intact:s,needs:"uv or python3"};return[await V(i,e)]}function gt(t){let e=Buffer.alloc(512);try{let o=dt(t,"r");ft(o,e),mt(o)}catch{return[t]}let n=/^#! ?(\S*python[\d.]*) -[A-Za-z]*[EI]/.exec(e.toString())?.[1];return n?[n,t]:[t]}function st(t,e){let n=`
${t.replaceAll(`\r
`,`
`)}`,o=/\n(not )?ok \d+ - /g,a=[];for(let s=o.exec(n);s;s=o.exec(n)){let i=e[a.length],r=i&&`
${s[1]??""}ok ${a.length+1} - ${g(i)}`,c=s.index+(r?.length??0),u=/(?: # .*)?(?:\n# .*)*(?=\n)/y;u.lastIndex=c;let d=r&&n.startsWith(r,s.index)?u.exec(n)?.[0]:void 0;if(d===void 0)return{points:a,stray:n.slice(s.index+1).split(`
`,1)[0]};a.push({ok:!s[1],notes:d.replace(/[ \n]# /g," ").trim()}),o.lastIndex=c}return{points:a}}var yt=/^(not )?ok \d/;function rt({tests:t},e){if(!e.progress)return s=>e.output(s);let n=0,o=()=>{let s=t[n];s&&e.progress?.({kind:"began",name:g(s)})},a=new z(s=>{let[i,r]=[yt.exec(s),t[n]];!i||!r||(e.progress?.({kind:"ended",name:g(r),hasFailed:i[1]!==void 0&&!r.todo}),n++,o())});return o(),s=>a.write(s)}import{existsSync as it,readFileSync as xt}from"node:fs";import{join as v}from"node:path";var B="has-room",bt=`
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
            shutil.rmtree(os.path.join(FOLDER, '${B}'), ignore_errors=True)
    return process


if FOLDER:
    subprocess.run = run
    if hasattr(sys.stdout, 'reconfigure'):
        sys.stdout.reconfigure(encoding='utf-8', errors='surrogateescape', line_buffering=True)
${U}`;function at(t,e){let n=v(t,"site");return _(n,"sitecustomize.py",bt),_(v(t,B),"yes",""),{...e,GOLDGATE_RECORDINGS:t,...Z(n,e)}}var ct=t=>!it(v(t,B));function k(t,e){let n=o=>v(t,`${e}.${o}`);if(it(n("json")))return{...JSON.parse(xt(n("json"),"utf8")),copy:n}}function ue(t,e,n){let o=t.jobs??(P(t).parallel?"auto":1);return q($(t,n,e),{...t,jobs:o},e)}async function me(t,e,n){let o=P(t),a=H(t.jobs??(o.parallel?"auto":1)),s;return X($(t,n,e),t,e,async(i,r,c)=>{s??=await ot(t.runnerVersion,e);let u={command:s,options:o,collector:c},d=async(p,m)=>{let h={...u,context:{...e,signal:m},scratch:p};e.log.progress?.({kind:"planned",total:i.length});let x=[],b=r!=="Run"||o.envs.length>0||e.only!==void 0;for(let T of et(i,a,b))x.push(await W(T,a,R=>vt(R,h)));return x.
flat()},y=await e.log.group(`${r} ${S(i.length,"test")} with Turnt`,()=>G(p=>F(e.signal,t.timeout,m=>d(p,m))));return{results:new Map(y.flatMap(p=>p.tests.map((m,h)=>[p.batch.tests[h],m]))),problems:[...Ot(y),...y.flatMap(p=>p.fault??[])]}})}async function vt(t,{command:e,options:n,context:o,collector:a,scratch:s}){let i=Tt(St(s,"batch-")),[r="",...c]=e,u=[],d=new D(16*1024),y=rt(t,o.log),f=await A({command:r,args:[...c,...tt(n,t.env),"--",...t.paths],cwd:o.cwd,env:at(i,o.env),signal:o.signal,onStdout:l=>{
u.push(l),y(l.toString())},onStderr:l=>{d.add(l.toString()),o.log.output(l.toString())}}),{points:p,stray:m}=st(Buffer.concat(u).toString(),t.tests),h=k(i,p.length+1)?.outputs.some(l=>!l.same);h&&!m&&p.length<t.tests.length&&p.push({ok:!1,notes:""});let x=ct(i),b=p.map((l,I)=>K(t.tests[I],Rt(l,k(i,I+1),x),o,a)),T=!h&&p.length===t.tests.length,R=f.kind==="exited"&&f.code<=(p.some(l=>!l.ok)?1:0);if(f.kind==="stopped"||T&&R&&!m)return{batch:t,tests:b,exit:f};let C=T?void 0:t.tests[p.length-(h?1:0)],
N=t.tests.length-p.length,pt=[`Turnt ${w(f)}${C?` at ${g(C)}`:", which no failed test explains"}.`,N>0?` ${S(N,"test")} never reported.`:"",m?` It reported a test that its configuration does not give: ${m}`:"",`
${wt(d.text())}`];return{batch:t,tests:b,exit:f,fault:{message:pt.join("")}}}function Rt(t,e,n){if(!e&&n)return{failure:Q,mismatches:[]};let o=e&&e.seconds*1e3;if(t.ok)return{durationMs:o,mismatches:[]};let a=`${t.notes}
This Turnt cannot be watched, so there is no diff. Set runner-version to install one that can.`;if(!e)return{failure:{kind:t.notes.startsWith("exit code")?"exit-code":"snapshot",message:a},mismatches:[]};let s=e.outputs.flatMap(({snapshot:u,source:d,same:y},f)=>{if(y)return[];let[p,m]=["expected","actual"].map(h=>Y(e.copy(`${f}.${h}`)));return[{snapshot:u,source:d,expected:p,actual:m}]}),i={stdout:e.copy("stdout"),stderr:e.copy("stderr")},r=s.length===0&&!t.notes.startsWith("exit code")?{kind:"s\
napshot",message:t.notes||"failed"}:void 0,c=t.notes.startsWith("exit code")?e.code:void 0;return{durationMs:o,wrongExitCode:c,failure:r,mismatches:s,streams:i}}function Ot(t){let e=t.filter(r=>r.exit.kind==="stopped"),[n]=e;if(!n)return[];let o=e.reduce((r,c)=>r+c.batch.tests.length-c.tests.length,0),a=n.batch.tests[n.tests.length],s=a?` while running ${g(a)}`:"",i=t.reduce((r,c)=>r+c.batch.tests.length,0);return[{message:`Turnt ${w(n.exit)}${s}. ${L(o)} of ${S(i,"test")} never reported.`}]}function wt(t){
let e=t.lastIndexOf(`Traceback (most recent call last):
`),n=e<0?t:t.slice(e).split(`
`).slice(1).filter(o=>!o.startsWith(" ")).join(`
`);return M(n,20)}export{ue as runOnEngine,me as runTurnt};
