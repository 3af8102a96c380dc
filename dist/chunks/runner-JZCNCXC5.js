import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a as M,b as G}from"./chunk-GQMC4SZH.js";import{a as D,d as W}from"./chunk-7LY5ADAG.js";import{a as J}from"./chunk-KZENTRJZ.js";import{a as Y}from"./chunk-CJYXVMDA.js";import{a as P}from"./chunk-FGXDZLEC.js";import"./chunk-LFXSV6YC.js";import"./chunk-OP75DGB7.js";import"./chunk-M22AJYZT.js";import"./chunk-2RNWNUGT.js";import{e as T,j as z,k as F}from"./chunk-JNB3PUUE.js";import{a as H}from"./chunk-TKSOKL3P.js";import{a as I,
c as L,d as w}from"./chunk-KEOXEOVA.js";import"./chunk-A7777WWO.js";import"./chunk-6Z6M2EOF.js";import"./chunk-JDHRDCZ4.js";import"./chunk-OM5ZSFNJ.js";import"./chunk-B4KIMKTQ.js";import"./chunk-B2AWDBPG.js";import"./chunk-DATSKFOD.js";import"./chunk-NAGLTHSW.js";import"./chunk-KS3EOZAX.js";import"./chunk-G3W5AZBJ.js";import"./chunk-3XHBUZHH.js";import{a as N,b as A}from"./chunk-FIP3Y36B.js";import"./chunk-PVFCLZGJ.js";
import"./chunk-KVYQDLGJ.js";import"./chunk-XEY7J7OC.js";import"./chunk-2T5D2HHQ.js";import"./chunk-2U7E6PWQ.js";import"./chunk-XM2PSVAB.js";import{k as R}from"./chunk-W3QMB4DF.js";import"./chunk-MP6YZHCN.js";import"./chunk-LMR6XQU3.js";import"./chunk-Q2RHFT4A.js";import"./chunk-RS3ZBVZB.js";import{e as k,g as C}from"./chunk-77PZGZ23.js";import{a as B,b as E}from"./chunk-7LLDAKLR.js";import"./chunk-55CDFFVJ.js";import{mkdtempSync as lt}from"node:fs";import{join as dt}from"node:path";var q=4;function U(t,e,n){return[...R(t,i=>n?i.env??"default":void 0)].map(([i,a])=>{let c=R(a,r=>r.path),o=e>1?Math.ceil(c.size/(e*q)):c.size;return Y(c,([r])=>r,o).map(r=>({env:i,paths:r.map(([u])=>u),tests:r.flatMap(([,u])=>u)}))})}import{closeSync as tt,existsSync as et,openSync as nt,readSync as st}from"node:fs";import{join as V}from"node:path";var ot="1.12.0",O=t=>process.platform==="win32"?`Scripts\\${t}.exe`:`bin/${t}`;async function Z(t,e){let n=t?void 0:P("turnt",e.env);if(n)return rt(n);let s=t??ot,i=o=>{let r=V(o,O("python")),u=[r,"-m","pip","install","--disable-pip-version-check","--no-input",`turnt==${s}`];return[[["uv","venv","--no-project",o],["uv","pip","install","--python",r,`turnt==${s}`]],[[P("python3",e.env)?"python3":"python","-m","venv",o],u]]},a=o=>et(V(o,O("python"))),c={name:"turnt",version:s,program:O("turnt"),installers:i,
intact:a,needs:"uv or python3"};return[await J(c,e)]}function rt(t){let e=Buffer.alloc(512);try{let s=nt(t,"r");st(s,e),tt(s)}catch{return[t]}let n=/^#! ?(\S*python[\d.]*) -[A-Za-z]*[EI]/.exec(e.toString())?.[1];return n?[n,t]:[t]}function K(t,e){let n=`
${t.replaceAll(`\r
`,`
`)}`,s=/\n(not )?ok \d+ - /g,i=[];for(let a=s.exec(n);a;a=s.exec(n)){let c=e[i.length],o=c&&`
${a[1]??""}ok ${i.length+1} - ${T(c)}`,r=a.index+(o?.length??0),u=/(?: # .*)?(?:\n# .*)*(?=\n)/y;u.lastIndex=r;let l=o&&n.startsWith(o,a.index)?u.exec(n)?.[0]:void 0;if(l===void 0)return{points:i,stray:n.slice(a.index+1).split(`
`,1)[0]};i.push({ok:!a[1],notes:l.replace(/[ \n]# /g," ").trim()}),s.lastIndex=r}return{points:i}}import{existsSync as it,mkdirSync as at,readFileSync as ct,writeFileSync as pt}from"node:fs";import{delimiter as ut,join as _}from"node:path";var mt=`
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
`;function Q(t,e){let n=_(t,"site");return at(n,{recursive:!0}),pt(_(n,"sitecustomize.py"),mt),{...e,GOLDGATE_RECORDINGS:t,PYTHONPATH:[n,e.PYTHONPATH].filter(Boolean).join(ut)}}function $(t,e){let n=s=>_(t,`${e}.${s}`);if(it(n("json")))return{...JSON.parse(ct(n("json"),"utf8")),copy:n}}async function Vt(t,e,n){let s=z(t),i=N(t.jobs??(s.parallel?"auto":1)),a;return G(W(t,n,e),t,e,async(c,o,r)=>{a??=await Z(t.runnerVersion,e);let u={command:a,options:s,collector:r},l=0,y=p=>{l+=p.match(/^(?:not )?ok \d/gm)?.length??0,e.log.progress(l,c.length,p)},f=async(p,h)=>{let x={...u,context:{...e,signal:h},scratch:p,onStdout:y},S=[];for(let v of U(c,i,o||s.envs.length>0))S.push(await A(v,i,b=>ft(b,x)));return S.flat()},m=await e.log.group(`${o?"Retry":"Run"} ${E(c.length,"test")} with Tur\
nt`,()=>H(p=>L(e.signal,t.timeout,h=>f(p,h))));return{results:new Map(m.flatMap(p=>p.tests.map((h,x)=>[p.batch.tests[x],h]))),problems:[...gt(m),...m.flatMap(p=>p.fault??[])]}})}async function ft(t,{command:e,options:n,context:s,collector:i,scratch:a,onStdout:c}){let o=lt(dt(a,"batch-")),[r="",...u]=e,l=[],y=new C(16*1024),f=await I({command:r,args:[...u,...F(n,t.env),"--",...t.paths],cwd:s.cwd,env:Q(o,s.env),signal:s.signal,onStdout:d=>{l.push(d),c(d.toString())},onStderr:d=>{y.add(d.toString()),
s.log.output(d.toString())}}),{points:m,stray:g}=K(Buffer.concat(l).toString(),t.tests),p=$(o,m.length+1)?.outputs.some(d=>!d.same);p&&!g&&m.length<t.tests.length&&m.push({ok:!1,notes:""});let h=m.map((d,j)=>M(t.tests[j],ht(d,$(o,j+1)),s,i)),x=!p&&m.length===t.tests.length,S=f.kind==="exited"&&f.code<=(m.some(d=>!d.ok)?1:0);if(f.kind==="stopped"||x&&S&&!g)return{batch:t,tests:h,exit:f};let v=x?void 0:t.tests[m.length-(p?1:0)],b=t.tests.length-m.length,X=[`Turnt ${w(f)}${v?` at ${T(v)}`:", which \
no failed test explains"}.`,b>0?` ${E(b,"test")} never reported.`:"",g?` It reported a test that its configuration does not give: ${g}`:"",`
${yt(y.text())}`];return{batch:t,tests:h,exit:f,fault:{message:X.join("")}}}function ht(t,e){let n=e&&e.seconds*1e3;if(t.ok)return{durationMs:n,mismatches:[]};let s=`${t.notes}
This Turnt cannot be watched, so there is no diff. Set runner-version to install one that can.`;if(!e)return{failure:{kind:t.notes.startsWith("exit code")?"exit-code":"snapshot",message:s},mismatches:[]};let i=e.outputs.flatMap(({snapshot:r,source:u,same:l},y)=>{if(l)return[];let[f,m]=["expected","actual"].map(g=>D(e.copy(`${y}.${g}`)));return[{snapshot:r,source:u,expected:f,actual:m}]}),a={stdout:e.copy("stdout"),stderr:e.copy("stderr")},c=i.length===0&&!t.notes.startsWith("exit code")?{kind:"s\
napshot",message:t.notes||"failed"}:void 0,o=t.notes.startsWith("exit code")?e.code:void 0;return{durationMs:n,wrongExitCode:o,failure:c,mismatches:i,streams:a}}function gt(t){let e=t.filter(o=>o.exit.kind==="stopped"),[n]=e;if(!n)return[];let s=e.reduce((o,r)=>o+r.batch.tests.length-r.tests.length,0),i=n.batch.tests[n.tests.length],a=i?` while running ${T(i)}`:"",c=t.reduce((o,r)=>o+r.batch.tests.length,0);return[{message:`Turnt ${w(n.exit)}${a}. ${B(s)} of ${E(c,"test")} never reported.`}]}function yt(t){
let e=t.lastIndexOf(`Traceback (most recent call last):
`),n=e<0?t:t.slice(e).split(`
`).slice(1).filter(s=>!s.startsWith(" ")).join(`
`);return k(n,20)}export{Vt as runTurnt};
