import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a as L,b as M}from"./chunk-UMWKEERH.js";import{a as I,d as z}from"./chunk-LMIOOQBO.js";import{c as D,d as G}from"./chunk-YJL7WDEZ.js";import"./chunk-PJXKM5LQ.js";import{a as H}from"./chunk-IEFETYMM.js";import{a as F}from"./chunk-CJYXVMDA.js";import"./chunk-JLTBFVAW.js";import{e as x}from"./chunk-R6IZBU3O.js";import"./chunk-A7777WWO.js";import"./chunk-N5REXQBL.js";import{b as W}from"./chunk-DUENMOUT.js";import{b as E}from"./chunk-AMAQVUDA.js";
import{a as C,c as A,d as R}from"./chunk-O4QSLVVV.js";import"./chunk-G3W5AZBJ.js";import"./chunk-3XHBUZHH.js";import{a as N}from"./chunk-XO62UYXN.js";import"./chunk-4XPRNZ4M.js";import"./chunk-Q2DLPWGU.js";import{e as b}from"./chunk-7WLKXLSV.js";import"./chunk-SWHU5SV3.js";import"./chunk-YAHBLGXC.js";import{a as j,b as S,i as B,k}from"./chunk-CQPBFW4K.js";import"./chunk-55CDFFVJ.js";import{mkdtempSync as ut}from"node:fs";import{availableParallelism as mt}from"node:os";import{join as lt}from"node:path";var Q=4;function Y(t,e,n){return[...b(t,i=>n?i.env??"default":void 0)].map(([i,a])=>{let p=b(a,o=>o.path),r=e>1?Math.ceil(p.size/(e*Q)):p.size;return F(p,([o])=>o,r).map(o=>({env:i,paths:o.map(([u])=>u),tests:o.flatMap(([,u])=>u)}))})}import{closeSync as X,existsSync as q,openSync as tt,readSync as et}from"node:fs";import{join as J}from"node:path";var nt="1.12.0",P=t=>process.platform==="win32"?`Scripts\\${t}.exe`:`bin/${t}`;async function U(t,e){let n=t?void 0:E("turnt",e.env);if(n)return st(n);let s=t??nt,i=r=>{let o=J(r,P("python")),u=[o,"-m","pip","install","--disable-pip-version-check","--no-input",`turnt==${s}`];return[[["uv","venv","--no-project",r],["uv","pip","install","--python",o,`turnt==${s}`]],[[E("python3",e.env)?"python3":"python","-m","venv",r],u]]},a=r=>q(J(r,P("python"))),p={name:"turnt",version:s,program:P("turnt"),installers:i,
intact:a,needs:"uv or python3"};return[await W(p,e)]}function st(t){let e=Buffer.alloc(512);try{let s=tt(t,"r");et(s,e),X(s)}catch{return[t]}let n=/^#! ?(\S*python[\d.]*) -[A-Za-z]*[EI]/.exec(e.toString())?.[1];return n?[n,t]:[t]}function V(t,e){let n=`
${t.replaceAll(`\r
`,`
`)}`,s=/\n(not )?ok \d+ - /g,i=[];for(let a=s.exec(n);a;a=s.exec(n)){let p=e[i.length],r=p&&`
${a[1]??""}ok ${i.length+1} - ${x(p)}`,o=a.index+(r?.length??0),u=/(?: # .*)?(?:\n# .*)*(?=\n)/y;u.lastIndex=o;let h=r&&n.startsWith(r,a.index)?u.exec(n)?.[0]:void 0;if(h===void 0)return{points:i,stray:n.slice(a.index+1).split(`
`,1)[0]};i.push({ok:!a[1],notes:h.replace(/[ \n]# /g," ").trim()}),s.lastIndex=o}return{points:i}}import{existsSync as ot,mkdirSync as rt,readFileSync as it,writeFileSync as at}from"node:fs";import{delimiter as pt,join as w}from"node:path";var ct=`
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
`;function Z(t,e){let n=w(t,"site");return rt(n,{recursive:!0}),at(w(n,"sitecustomize.py"),ct),{...e,GOLDGATE_RECORDINGS:t,PYTHONPATH:[n,e.PYTHONPATH].filter(Boolean).join(pt)}}function O(t,e){let n=s=>w(t,`${e}.${s}`);if(ot(n("json")))return{...JSON.parse(it(n("json"),"utf8")),copy:n}}async function Vt(t,e){let n=D(t),s=t.jobs??(n.parallel?mt():1),i;return M(z(n,["turnt"],e),t,e,async(a,p)=>{i??=await U(t.runnerVersion,e);let r={command:i,options:n},o=0,u=c=>{o+=c.match(/^(?:not )?ok \d/gm)?.length??0,e.log.progress(o,a.length,c)},h=async(c,d)=>{let g={...r,context:{...e,signal:d},scratch:c,onStdout:u},y=[];for(let v of Y(a,s,p||n.envs.length>0))y.push(await N(v,s,T=>dt(T,g)));return y.flat()},m=await e.log.group(`${p?"Retry":"Run"} ${S(a.length,"test")} with Turnt`,()=>H(c=>A(
e.signal,t.timeout,d=>h(c,d))));return{results:new Map(m.flatMap(c=>c.tests.map((d,g)=>[c.batch.tests[g],d]))),problems:[...ht(m),...m.flatMap(c=>c.fault??[])]}})}async function dt(t,{command:e,options:n,context:s,scratch:i,onStdout:a}){let p=ut(lt(i,"batch-")),[r="",...o]=e,u=[],h=new k(16*1024),m=await C({command:r,args:[...o,...G(n,t.env),"--",...t.paths],cwd:s.cwd,env:Z(p,s.env),signal:s.signal,onStdout:f=>{u.push(f),a(f.toString())},onStderr:f=>{h.add(f.toString()),s.log.output(f.toString())}}),
{points:l,stray:c}=V(Buffer.concat(u).toString(),t.tests),d=O(p,l.length+1)?.outputs.some(f=>!f.same);d&&!c&&l.length<t.tests.length&&l.push({ok:!1,notes:""});let g=l.map((f,$)=>L(t.tests[$],ft(f,O(p,$+1)),s)),y=!d&&l.length===t.tests.length,v=m.kind==="exited"&&m.code<=(l.some(f=>!f.ok)?1:0);if(m.kind==="stopped"||y&&v&&!c)return{batch:t,tests:g,exit:m};let T=y?void 0:t.tests[l.length-(d?1:0)],_=t.tests.length-l.length,K=[`Turnt ${R(m)}${T?` at ${x(T)}`:", which no failed test explains"}.`,_>0?
` ${S(_,"test")} never reported.`:"",c?` It reported a test that its configuration does not give: ${c}`:"",`
${gt(h.text())}`];return{batch:t,tests:g,exit:m,fault:{message:K.join("")}}}function ft(t,e){let n=e&&e.seconds*1e3;if(t.ok)return{durationMs:n,mismatches:[]};let s=`${t.notes}
This Turnt cannot be watched, so there is no diff. Set runner-version to install one that can.`;if(!e)return{failure:s,mismatches:[]};let i=e.outputs.flatMap(({snapshot:o,source:u,same:h},m)=>{if(h)return[];let[l,c]=["expected","actual"].map(d=>I(e.copy(`${m}.${d}`)));return[{snapshot:o,source:u,expected:l,actual:c}]}),a={stdout:e.copy("stdout"),stderr:e.copy("stderr")},p=i.length===0&&!t.notes.startsWith("exit code")?t.notes||"failed":void 0,r=t.notes.startsWith("exit code")?e.code:void 0;return{
durationMs:n,wrongExitCode:r,failure:p,mismatches:i,streams:a}}function ht(t){let e=t.filter(r=>r.exit.kind==="stopped"),[n]=e;if(!n)return[];let s=e.reduce((r,o)=>r+o.batch.tests.length-o.tests.length,0),i=n.batch.tests[n.tests.length],a=i?` while running ${x(i)}`:"",p=t.reduce((r,o)=>r+o.batch.tests.length,0);return[{message:`Turnt ${R(n.exit)}${a}. ${j(s)} of ${S(p,"test")} never reported.`}]}function gt(t){let e=t.lastIndexOf(`Traceback (most recent call last):
`),n=e<0?t:t.slice(e).split(`
`).slice(1).filter(s=>!s.startsWith(" ")).join(`
`);return B(n,20)}export{Vt as runTurnt};
