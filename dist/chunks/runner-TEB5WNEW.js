import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a as P}from"./chunk-CXIPXNRV.js";import{a as J,b as V,c as Y}from"./chunk-Q54TQC5Y.js";import{a as Z,g as h}from"./chunk-2LTWDJKY.js";import{a as W}from"./chunk-L6PGHEVE.js";import{a as F}from"./chunk-CJYXVMDA.js";import"./chunk-RUOL6RGO.js";import"./chunk-QKTGL5ML.js";import"./chunk-WZ4KPV2I.js";import"./chunk-GENN4UIM.js";import"./chunk-MGTWH2WF.js";import"./chunk-BP2ZNQTL.js";import{a as w}from"./chunk-FGXDZLEC.js";
import{a as A,b as G}from"./chunk-FIP3Y36B.js";import{a as D,b as M}from"./chunk-5TEJSS26.js";import"./chunk-HWGBOLTZ.js";import{$ as k,Pe as z,Qe as U,Te as O,Ue as K,Y as R,aa as S,ja as C,kb as I,la as N,mb as L,nb as E,nc as H}from"./chunk-ULNTGAIP.js";import"./chunk-55CDFFVJ.js";import{mkdtempSync as gt}from"node:fs";import{join as yt}from"node:path";var rt=4;function Q(t,n,e){return[...R(t,i=>e?i.env??"default":void 0)].map(([i,s])=>{let a=R(s,c=>c.path),r=n>1?Math.ceil(a.size/(n*rt)):a.size;return F(a,([c])=>c,r).map(c=>({env:i,paths:c.map(([u])=>u),tests:c.flatMap(([,u])=>u)}))})}import{closeSync as it,existsSync as at,openSync as ct,readSync as pt}from"node:fs";import{join as X}from"node:path";var ut="1.12.0",_=t=>process.platform==="win32"?`Scripts\\${t}.exe`:`bin/${t}`;async function q(t,n){let e=t?void 0:w("turnt",n.env);if(e)return mt(e);let o=t??ut,i=r=>{let c=X(r,_("python")),u=[c,"-m","pip","install","--disable-pip-version-check","--no-input",`turnt==${o}`];return[[["uv","venv","--no-project",r],["uv","pip","install","--python",c,`turnt==${o}`]],[[w("python3",n.env)?"python3":"python","-m","venv",r],u]]},s=r=>at(X(r,_("python"))),a={name:"turnt",version:o,program:_("turnt"),installers:i,
intact:s,needs:"uv or python3"};return[await W(a,n)]}function mt(t){let n=Buffer.alloc(512);try{let o=ct(t,"r");pt(o,n),it(o)}catch{return[t]}let e=/^#! ?(\S*python[\d.]*) -[A-Za-z]*[EI]/.exec(n.toString())?.[1];return e?[e,t]:[t]}function tt(t,n){let e=`
${t.replaceAll(`\r
`,`
`)}`,o=/\n(not )?ok \d+ - /g,i=[];for(let s=o.exec(e);s;s=o.exec(e)){let a=n[i.length],r=a&&`
${s[1]??""}ok ${i.length+1} - ${h(a)}`,c=s.index+(r?.length??0),u=/(?: # .*)?(?:\n# .*)*(?=\n)/y;u.lastIndex=c;let d=r&&e.startsWith(r,s.index)?u.exec(e)?.[0]:void 0;if(d===void 0)return{points:i,stray:e.slice(s.index+1).split(`
`,1)[0]};i.push({ok:!s[1],notes:d.replace(/[ \n]# /g," ").trim()}),o.lastIndex=c}return{points:i}}var lt=/^(not )?ok \d/;function nt({tests:t},n){if(!n.progress)return s=>n.output(s);let e=0,o=()=>{let s=t[e];s&&n.progress?.({kind:"began",name:h(s)})},i=new H(s=>{let[a,r]=[lt.exec(s),t[e]];!a||!r||(n.progress?.({kind:"ended",name:h(r),hasFailed:a[1]!==void 0&&!r.todo}),e++,o())});return o(),s=>i.write(s)}import{existsSync as dt,readFileSync as ft}from"node:fs";import{join as et}from"node:path";var ht=`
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
${z}`;function ot(t,n){let e=et(t,"site");return M(e,"sitecustomize.py",ht),{...n,GOLDGATE_RECORDINGS:t,...U(e,n)}}function $(t,n){let e=o=>et(t,`${n}.${o}`);if(dt(e("json")))return{...JSON.parse(ft(e("json"),"utf8")),copy:e}}function rn(t,n,e){let o=t.jobs??(O(t).parallel?"auto":1);return Y(P(t,e,n),{...t,jobs:o},n)}async function an(t,n,e){let o=O(t),i=A(t.jobs??(o.parallel?"auto":1)),s;return V(P(t,e,n),t,n,async(a,r,c)=>{s??=await q(t.runnerVersion,n);let u={command:s,options:o,collector:c},d=async(p,m)=>{let y={...u,context:{...n,signal:m},scratch:p};n.log.progress?.({kind:"planned",total:a.length});let x=[],b=r!=="Run"||o.envs.length>0||n.only!==void 0;for(let v of Q(a,i,b))x.push(await G(v,i,T=>xt(T,y)));return x.
flat()},g=await n.log.group(`${r} ${S(a.length,"test")} with Turnt`,()=>D(p=>L(n.signal,t.timeout,m=>d(p,m))));return{results:new Map(g.flatMap(p=>p.tests.map((m,y)=>[p.batch.tests[y],m]))),problems:[...Tt(g),...g.flatMap(p=>p.fault??[])]}})}async function xt(t,{command:n,options:e,context:o,collector:i,scratch:s}){let a=gt(yt(s,"batch-")),[r="",...c]=n,u=[],d=new N(16*1024),g=nt(t,o.log),f=await I({command:r,args:[...c,...K(e,t.env),"--",...t.paths],cwd:o.cwd,env:ot(a,o.env),signal:o.signal,onStdout:l=>{
u.push(l),g(l.toString())},onStderr:l=>{d.add(l.toString()),o.log.output(l.toString())}}),{points:p,stray:m}=tt(Buffer.concat(u).toString(),t.tests),y=$(a,p.length+1)?.outputs.some(l=>!l.same);y&&!m&&p.length<t.tests.length&&p.push({ok:!1,notes:""});let x=p.map((l,B)=>J(t.tests[B],bt(l,$(a,B+1)),o,i)),b=!y&&p.length===t.tests.length,v=f.kind==="exited"&&f.code<=(p.some(l=>!l.ok)?1:0);if(f.kind==="stopped"||b&&v&&!m)return{batch:t,tests:x,exit:f};let T=b?void 0:t.tests[p.length-(y?1:0)],j=t.tests.
length-p.length,st=[`Turnt ${E(f)}${T?` at ${h(T)}`:", which no failed test explains"}.`,j>0?` ${S(j,"test")} never reported.`:"",m?` It reported a test that its configuration does not give: ${m}`:"",`
${St(d.text())}`];return{batch:t,tests:x,exit:f,fault:{message:st.join("")}}}function bt(t,n){let e=n&&n.seconds*1e3;if(t.ok)return{durationMs:e,mismatches:[]};let o=`${t.notes}
This Turnt cannot be watched, so there is no diff. Set runner-version to install one that can.`;if(!n)return{failure:{kind:t.notes.startsWith("exit code")?"exit-code":"snapshot",message:o},mismatches:[]};let i=n.outputs.flatMap(({snapshot:c,source:u,same:d},g)=>{if(d)return[];let[f,p]=["expected","actual"].map(m=>Z(n.copy(`${g}.${m}`)));return[{snapshot:c,source:u,expected:f,actual:p}]}),s={stdout:n.copy("stdout"),stderr:n.copy("stderr")},a=i.length===0&&!t.notes.startsWith("exit code")?{kind:"s\
napshot",message:t.notes||"failed"}:void 0,r=t.notes.startsWith("exit code")?n.code:void 0;return{durationMs:e,wrongExitCode:r,failure:a,mismatches:i,streams:s}}function Tt(t){let n=t.filter(r=>r.exit.kind==="stopped"),[e]=n;if(!e)return[];let o=n.reduce((r,c)=>r+c.batch.tests.length-c.tests.length,0),i=e.batch.tests[e.tests.length],s=i?` while running ${h(i)}`:"",a=t.reduce((r,c)=>r+c.batch.tests.length,0);return[{message:`Turnt ${E(e.exit)}${s}. ${k(o)} of ${S(a,"test")} never reported.`}]}function St(t){
let n=t.lastIndexOf(`Traceback (most recent call last):
`),e=n<0?t:t.slice(n).split(`
`).slice(1).filter(o=>!o.startsWith(" ")).join(`
`);return C(e,20)}export{rn as runOnEngine,an as runTurnt};
