import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a as O}from"./chunk-7LZ5MBTP.js";import{a as Z,b as J,c as V}from"./chunk-INU27LTR.js";import{a as U,g as b}from"./chunk-V2IGIUO4.js";import"./chunk-W7QP54LJ.js";import"./chunk-6FX7LPIW.js";import"./chunk-A7777WWO.js";import"./chunk-4YDPAQEM.js";import"./chunk-NNKQGOVG.js";import"./chunk-2NL76AXH.js";import"./chunk-2S5BWMT5.js";import{a as W}from"./chunk-N2DPKG5O.js";import{a as H}from"./chunk-CJYXVMDA.js";import"./chunk-B2FY2YJD.js";
import"./chunk-YAWG2OH6.js";import"./chunk-6DN6MXAE.js";import"./chunk-JI52HI7R.js";import{a as P}from"./chunk-FGXDZLEC.js";import{a as L,b as G}from"./chunk-FIP3Y36B.js";import{a as M,b as A}from"./chunk-5TEJSS26.js";import"./chunk-LPGUBAEW.js";import{a as I,c as D,d as w}from"./chunk-65Y4OEX5.js";import"./chunk-OM5ZSFNJ.js";import"./chunk-TZWADBMF.js";import"./chunk-6LW3JY6W.js";import"./chunk-XEY7J7OC.js";import"./chunk-5G3T2YDC.js";
import{m as F,n as z,r as _,s as Y}from"./chunk-QGJMHDXX.js";import"./chunk-PXFH6V2X.js";import"./chunk-MP6YZHCN.js";import"./chunk-PUMWM3GV.js";import{t as E}from"./chunk-CWIU3GQN.js";import"./chunk-7TMOQRC6.js";import"./chunk-ZXYA33XN.js";import"./chunk-5QB3PFJ2.js";import{f as C,g as R,q as k,s as N}from"./chunk-6S7QJSQF.js";import"./chunk-55CDFFVJ.js";import{mkdtempSync as dt}from"node:fs";import{join as ft}from"node:path";var ot=4;function K(t,n,e){return[...E(t,i=>e?i.env??"default":void 0)].map(([i,a])=>{let c=E(a,r=>r.path),s=n>1?Math.ceil(c.size/(n*ot)):c.size;return H(c,([r])=>r,s).map(r=>({env:i,paths:r.map(([u])=>u),tests:r.flatMap(([,u])=>u)}))})}import{closeSync as st,existsSync as rt,openSync as it,readSync as at}from"node:fs";import{join as Q}from"node:path";var ct="1.12.0",$=t=>process.platform==="win32"?`Scripts\\${t}.exe`:`bin/${t}`;async function X(t,n){let e=t?void 0:P("turnt",n.env);if(e)return pt(e);let o=t??ct,i=s=>{let r=Q(s,$("python")),u=[r,"-m","pip","install","--disable-pip-version-check","--no-input",`turnt==${o}`];return[[["uv","venv","--no-project",s],["uv","pip","install","--python",r,`turnt==${o}`]],[[P("python3",n.env)?"python3":"python","-m","venv",s],u]]},a=s=>rt(Q(s,$("python"))),c={name:"turnt",version:o,program:$("turnt"),installers:i,
intact:a,needs:"uv or python3"};return[await W(c,n)]}function pt(t){let n=Buffer.alloc(512);try{let o=it(t,"r");at(o,n),st(o)}catch{return[t]}let e=/^#! ?(\S*python[\d.]*) -[A-Za-z]*[EI]/.exec(n.toString())?.[1];return e?[e,t]:[t]}function q(t,n){let e=`
${t.replaceAll(`\r
`,`
`)}`,o=/\n(not )?ok \d+ - /g,i=[];for(let a=o.exec(e);a;a=o.exec(e)){let c=n[i.length],s=c&&`
${a[1]??""}ok ${i.length+1} - ${b(c)}`,r=a.index+(s?.length??0),u=/(?: # .*)?(?:\n# .*)*(?=\n)/y;u.lastIndex=r;let m=s&&e.startsWith(s,a.index)?u.exec(e)?.[0]:void 0;if(m===void 0)return{points:i,stray:e.slice(a.index+1).split(`
`,1)[0]};i.push({ok:!a[1],notes:m.replace(/[ \n]# /g," ").trim()}),o.lastIndex=r}return{points:i}}import{existsSync as ut,readFileSync as lt}from"node:fs";import{join as tt}from"node:path";var mt=`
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
${F}`;function nt(t,n){let e=tt(t,"site");return A(e,"sitecustomize.py",mt),{...n,GOLDGATE_RECORDINGS:t,...z(e,n)}}function j(t,n){let e=o=>tt(t,`${n}.${o}`);if(ut(e("json")))return{...JSON.parse(lt(e("json"),"utf8")),copy:e}}function Xt(t,n,e){let o=t.jobs??(_(t).parallel?"auto":1);return V(O(t,e,n),{...t,jobs:o},n)}async function qt(t,n,e){let o=_(t),i=L(t.jobs??(o.parallel?"auto":1)),a;return J(O(t,e,n),t,n,async(c,s,r)=>{a??=await X(t.runnerVersion,n);let u={command:a,options:o,collector:r},m=0,y=p=>{m+=p.match(/^(?:not )?ok \d/gm)?.length??0,n.log.progress(m,c.length,p)},f=async(p,h)=>{let x={...u,context:{...n,signal:h},scratch:p,onStdout:y},S=[];for(let T of K(c,i,s!=="Run"||o.envs.length>0))S.push(await G(T,i,
v=>ht(v,x)));return S.flat()},l=await n.log.group(`${s} ${R(c.length,"test")} with Turnt`,()=>M(p=>D(n.signal,t.timeout,h=>f(p,h))));return{results:new Map(l.flatMap(p=>p.tests.map((h,x)=>[p.batch.tests[x],h]))),problems:[...yt(l),...l.flatMap(p=>p.fault??[])]}})}async function ht(t,{command:n,options:e,context:o,collector:i,scratch:a,onStdout:c}){let s=dt(ft(a,"batch-")),[r="",...u]=n,m=[],y=new N(16*1024),f=await I({command:r,args:[...u,...Y(e,t.env),"--",...t.paths],cwd:o.cwd,env:nt(s,o.env),
signal:o.signal,onStdout:d=>{m.push(d),c(d.toString())},onStderr:d=>{y.add(d.toString()),o.log.output(d.toString())}}),{points:l,stray:g}=q(Buffer.concat(m).toString(),t.tests),p=j(s,l.length+1)?.outputs.some(d=>!d.same);p&&!g&&l.length<t.tests.length&&l.push({ok:!1,notes:""});let h=l.map((d,B)=>Z(t.tests[B],gt(d,j(s,B+1)),o,i)),x=!p&&l.length===t.tests.length,S=f.kind==="exited"&&f.code<=(l.some(d=>!d.ok)?1:0);if(f.kind==="stopped"||x&&S&&!g)return{batch:t,tests:h,exit:f};let T=x?void 0:t.tests[l.
length-(p?1:0)],v=t.tests.length-l.length,et=[`Turnt ${w(f)}${T?` at ${b(T)}`:", which no failed test explains"}.`,v>0?` ${R(v,"test")} never reported.`:"",g?` It reported a test that its configuration does not give: ${g}`:"",`
${xt(y.text())}`];return{batch:t,tests:h,exit:f,fault:{message:et.join("")}}}function gt(t,n){let e=n&&n.seconds*1e3;if(t.ok)return{durationMs:e,mismatches:[]};let o=`${t.notes}
This Turnt cannot be watched, so there is no diff. Set runner-version to install one that can.`;if(!n)return{failure:{kind:t.notes.startsWith("exit code")?"exit-code":"snapshot",message:o},mismatches:[]};let i=n.outputs.flatMap(({snapshot:r,source:u,same:m},y)=>{if(m)return[];let[f,l]=["expected","actual"].map(g=>U(n.copy(`${y}.${g}`)));return[{snapshot:r,source:u,expected:f,actual:l}]}),a={stdout:n.copy("stdout"),stderr:n.copy("stderr")},c=i.length===0&&!t.notes.startsWith("exit code")?{kind:"s\
napshot",message:t.notes||"failed"}:void 0,s=t.notes.startsWith("exit code")?n.code:void 0;return{durationMs:e,wrongExitCode:s,failure:c,mismatches:i,streams:a}}function yt(t){let n=t.filter(s=>s.exit.kind==="stopped"),[e]=n;if(!e)return[];let o=n.reduce((s,r)=>s+r.batch.tests.length-r.tests.length,0),i=e.batch.tests[e.tests.length],a=i?` while running ${b(i)}`:"",c=t.reduce((s,r)=>s+r.batch.tests.length,0);return[{message:`Turnt ${w(e.exit)}${a}. ${C(o)} of ${R(c,"test")} never reported.`}]}function xt(t){
let n=t.lastIndexOf(`Traceback (most recent call last):
`),e=n<0?t:t.slice(n).split(`
`).slice(1).filter(o=>!o.startsWith(" ")).join(`
`);return k(e,20)}export{Xt as runOnEngine,qt as runTurnt};
