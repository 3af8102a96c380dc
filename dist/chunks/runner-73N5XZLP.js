import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a as $}from"./chunk-R6QWHTW7.js";import{a as nt}from"./chunk-SVW7WNGU.js";import{a as Q,b as K,c as X,d as q}from"./chunk-LHV4HDQ7.js";import{a as J,g,m as Y}from"./chunk-L62UIIDH.js";import"./chunk-NW7AFWBP.js";import"./chunk-4WCFVFEM.js";import{a as W,b as z}from"./chunk-FIP3Y36B.js";import"./chunk-FPMRBRXV.js";import{a as tt}from"./chunk-CJYXVMDA.js";import"./chunk-EAESQTYM.js";import"./chunk-Y6TKND6L.js";import"./chunk-YRXNBW67.js";
import{a as _}from"./chunk-FGXDZLEC.js";import"./chunk-RUOL6RGO.js";import"./chunk-RTR247HA.js";import{Cg as F,Dg as w,Fg as G,Hg as H,Ig as E,Lg as U,Mg as V,Wc as A,Zg as P,_g as Z,ga as R,ka as M,la as O,va as D,xa as L}from"./chunk-O2B4JRNX.js";import"./chunk-55CDFFVJ.js";import{mkdtempSync as bt}from"node:fs";import{join as St}from"node:path";var lt=4;function et(t,n,e){return[...R(t,i=>e?i.env??"default":void 0)].map(([i,a])=>{let u=R(a,r=>r.path),o=n>1?Math.ceil(u.size/(n*lt)):u.size;return tt(u,([r])=>r,o).map(r=>({env:i,paths:r.map(([c])=>c),tests:r.flatMap(([,c])=>c)}))})}import{closeSync as mt,existsSync as dt,openSync as ft,readSync as ht}from"node:fs";import{join as ot}from"node:path";var gt="1.12.0",j=t=>process.platform==="win32"?`Scripts\\${t}.exe`:`bin/${t}`;async function st(t,n){let e=t?void 0:_("turnt",n.env);if(e)return yt(e);let s=t??gt,i=o=>{let r=ot(o,j("python")),c=[r,"-m","pip","install","--disable-pip-version-check","--no-input",`turnt==${s}`];return[[["uv","venv","--no-project",o],["uv","pip","install","--python",r,`turnt==${s}`]],[[_("python3",n.env)?"python3":"python","-m","venv",o],c]]},a=o=>dt(ot(o,j("python"))),u={name:"turnt",version:s,program:j("turnt"),
installers:i,intact:a,needs:"uv or python3"};return[await nt(u,n)]}function yt(t){let n=Buffer.alloc(512);try{let s=ft(t,"r");ht(s,n),mt(s)}catch{return[t]}let e=/^#! ?(\S*python[\d.]*) -[A-Za-z]*[EI]/.exec(n.toString())?.[1];return e?[e,t]:[t]}function rt(t,n){let e=`
${t.replaceAll(`\r
`,`
`)}`,s=/\n(not )?ok \d+ - /g,i=[];for(let a=s.exec(e);a;a=s.exec(e)){let u=n[i.length],o=u&&`
${a[1]??""}ok ${i.length+1} - ${g(u)}`,r=a.index+(o?.length??0),c=/(?: # .*)?(?:\n# .*)*(?=\n)/y;c.lastIndex=r;let d=o&&e.startsWith(o,a.index)?c.exec(e)?.[0]:void 0;if(d===void 0)return{points:i,stray:e.slice(a.index+1).split(`
`,1)[0]};i.push({ok:!a[1],notes:d.replace(/[ \n]# /g," ").trim()}),s.lastIndex=r}return{points:i}}import{existsSync as it,readFileSync as xt}from"node:fs";import{join as S}from"node:path";var k="has-room",Tt=`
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
${U}`;function at(t,n){let e=S(t,"site");return w(e,"sitecustomize.py",Tt),w(S(t,k),"yes",""),{...n,GOLDGATE_RECORDINGS:t,...V(e,n)}}var ut=t=>!it(S(t,k));function B(t,n){let e=s=>S(t,`${n}.${s}`);if(it(e("json")))return{...JSON.parse(xt(e("json"),"utf8")),copy:e}}var vt=/^(not )?ok \d/;function pn(t,n,e){let s=t.jobs??(P(t).parallel?"auto":1);return q($(t,e,n),{...t,jobs:s},n)}async function ln(t,n,e){let s=P(t),i=W(t.jobs??(s.parallel?"auto":1)),a;return X($(t,e,n),t,n,async(u,o,r)=>{a??=await st(t.runnerVersion,n);let c={command:a,options:s,collector:r,isVerbose:t.verbose===!0},d=async(p,l)=>{let f={...c,context:{...n,signal:l},scratch:p};n.log.progress?.({kind:"planned",total:u.length});let y=[],v=o!=="Run"||s.envs.length>0||n.only!==void 0;for(let T of et(
u,i,v))y.push(await z(T,i,b=>Rt(b,f)));return y.flat()},h=await n.log.group(K(o,u.length," with Turnt"),()=>F(p=>H(n.signal,t.timeout,l=>d(p,l))));return{results:new Map(h.flatMap(p=>p.tests.map((l,f)=>[p.batch.tests[f],l]))),problems:[...wt(h),...h.flatMap(p=>p.fault??[])]}})}async function Rt(t,{command:n,options:e,context:s,collector:i,scratch:a,isVerbose:u}){let o=bt(St(a,"batch-")),[r="",...c]=n,d=[],h=new L(16*1024),x=_t(t,s,u),p=await G({command:r,args:[...c,...Z(e,t.env),"--",...t.paths],
cwd:s.cwd,env:at(o,s.env),signal:s.signal,onStdout:m=>{d.push(m),x(m.toString())},onStderr:m=>{h.add(m.toString()),s.log.output(m.toString())}}),{points:l,stray:f}=rt(Buffer.concat(d).toString(),t.tests),y=B(o,l.length+1)?.outputs.some(m=>!m.same);y&&!f&&l.length<t.tests.length&&l.push({ok:!1,notes:""});let v=ut(o),T=l.map((m,I)=>Q(t.tests[I],Ot(m,B(o,I+1),v),s,i)),b=!y&&l.length===t.tests.length,ct=p.kind==="exited"&&p.code<=(l.some(m=>!m.ok)?1:0);if(p.kind==="stopped"||b&&ct&&!f)return{batch:t,
tests:T,exit:p};let C=b?void 0:t.tests[l.length-(y?1:0)],N=t.tests.length-l.length,pt=[`Turnt ${E(p)}${C?` at ${g(C)}`:", which no failed test explains"}.`,N>0?` ${O(N,"test")} never reported.`:"",f?` It reported a test that its configuration does not give: ${f}`:"",`
${Et(h.text())}`];return{batch:t,tests:T,exit:p,fault:{message:pt.join("")}}}function Ot(t,n,e){if(!n&&e)return{failure:Y,mismatches:[]};let s=n&&n.seconds*1e3;if(t.ok)return{durationMs:s,mismatches:[]};let i=`${t.notes}
This Turnt cannot be watched, so there is no diff. Set runner-version to install one that can.`;if(!n)return{failure:{kind:t.notes.startsWith("exit code")?"exit-code":"snapshot",message:i},mismatches:[]};let a=n.outputs.flatMap(({snapshot:c,source:d,same:h},x)=>{if(h)return[];let[p,l]=["expected","actual"].map(f=>J(n.copy(`${x}.${f}`)));return[{snapshot:c,source:d,expected:p,actual:l}]}),u={stdout:n.copy("stdout"),stderr:n.copy("stderr")},o=a.length===0&&!t.notes.startsWith("exit code")?{kind:"s\
napshot",message:t.notes||"failed"}:void 0,r=t.notes.startsWith("exit code")?n.code:void 0;return{durationMs:s,wrongExitCode:r,failure:o,mismatches:a,streams:u}}function wt(t){let n=t.filter(o=>o.exit.kind==="stopped"),[e]=n;if(!e)return[];let s=n.reduce((o,r)=>o+r.batch.tests.length-r.tests.length,0),i=e.batch.tests[e.tests.length],a=i?` while running ${g(i)}`:"",u=t.reduce((o,r)=>o+r.batch.tests.length,0);return[{message:`Turnt ${E(e.exit)}${a}. ${M(s)} of ${O(u,"test")} never reported.`}]}function Et(t){
let n=t.lastIndexOf(`Traceback (most recent call last):
`),e=n<0?t:t.slice(n).split(`
`).slice(1).filter(s=>!s.startsWith(" ")).join(`
`);return D(e,20)}function _t({tests:t},{log:n,isTrial:e},s){if(!n.progress&&s)return o=>n.output(o);let i=0,a=()=>{let o=t[i];o&&n.progress?.({kind:"began",name:g(o)})},u=new A(o=>{let[r,c]=[vt.exec(o),t[i]];!r||!c||(n.progress?.({kind:"ended",name:g(c),hasFailed:r[1]!==void 0&&!c.todo}),!n.progress&&r[1]!==void 0&&!e&&n.output(`${o}
`),i++,a())});return a(),o=>u.write(o)}export{pn as runOnEngine,ln as runTurnt};
