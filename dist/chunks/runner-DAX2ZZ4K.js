import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a as q}from"./chunk-F6EAQKAW.js";import{a as Y}from"./chunk-CJYXVMDA.js";import{a as w}from"./chunk-FGXDZLEC.js";import{a as G,b as W}from"./chunk-LHWZCZZA.js";import{a as D,d as M}from"./chunk-ZRILH4JT.js";import"./chunk-V23BQKVJ.js";import{a as L}from"./chunk-3WABGKMI.js";import"./chunk-DNWHJ3EO.js";import{a as H,c as I,d as R}from"./chunk-7TYRS6I3.js";import{a as N,b as A}from"./chunk-FIP3Y36B.js";import"./chunk-Y77BMXXY.js";
import{c as z,d as F}from"./chunk-ZGXT76TL.js";import{e as x}from"./chunk-MOT5VCMC.js";import{C as B,D as T,H as k,I as C,w as E}from"./chunk-KIIWASM3.js";import"./chunk-6JQTEKUC.js";import"./chunk-6CBLFTY6.js";import{a as b}from"./chunk-55CDFFVJ.js";var{mkdtempSync:J}=b("node:fs");import{join as lt}from"node:path";var ct=4;function U(t,e,n){return[...E(t,i=>n?i.env??"default":void 0)].map(([i,a])=>{let c=E(a,o=>o.path),r=e>1?Math.ceil(c.size/(e*ct)):c.size;return Y(c,([o])=>o,r).map(o=>({env:i,paths:o.map(([u])=>u),tests:o.flatMap(([,u])=>u)}))})}var{closeSync:V,existsSync:Z,openSync:K,readSync:Q}=b("node:fs");import{join as X}from"node:path";var pt="1.12.0",P=t=>process.platform==="win32"?`Scripts\\${t}.exe`:`bin/${t}`;async function tt(t,e){let n=t?void 0:w("turnt",e.env);if(n)return ut(n);let s=t??pt,i=r=>{let o=X(r,P("python")),u=[o,"-m","pip","install","--disable-pip-version-check","--no-input",`turnt==${s}`];return[[["uv","venv","--no-project",r],["uv","pip","install","--python",o,`turnt==${s}`]],[[w("python3",e.env)?"python3":"python","-m","venv",r],u]]},a=r=>Z(X(r,P("python"))),c={name:"turnt",version:s,program:P("turnt"),installers:i,
intact:a,needs:"uv or python3"};return[await q(c,e)]}function ut(t){let e=Buffer.alloc(512);try{let s=K(t,"r");Q(s,e),V(s)}catch{return[t]}let n=/^#! ?(\S*python[\d.]*) -[A-Za-z]*[EI]/.exec(e.toString())?.[1];return n?[n,t]:[t]}function et(t,e){let n=`
${t.replaceAll(`\r
`,`
`)}`,s=/\n(not )?ok \d+ - /g,i=[];for(let a=s.exec(n);a;a=s.exec(n)){let c=e[i.length],r=c&&`
${a[1]??""}ok ${i.length+1} - ${x(c)}`,o=a.index+(r?.length??0),u=/(?: # .*)?(?:\n# .*)*(?=\n)/y;u.lastIndex=o;let h=r&&n.startsWith(r,a.index)?u.exec(n)?.[0]:void 0;if(h===void 0)return{points:i,stray:n.slice(a.index+1).split(`
`,1)[0]};i.push({ok:!a[1],notes:h.replace(/[ \n]# /g," ").trim()}),s.lastIndex=o}return{points:i}}var{existsSync:nt,mkdirSync:st,readFileSync:ot,writeFileSync:rt}=b("node:fs");import{delimiter as mt,join as O}from"node:path";var dt=`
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
`;function it(t,e){let n=O(t,"site");return st(n,{recursive:!0}),rt(O(n,"sitecustomize.py"),dt),{...e,GOLDGATE_RECORDINGS:t,PYTHONPATH:[n,e.PYTHONPATH].filter(Boolean).join(mt)}}function _(t,e){let n=s=>O(t,`${e}.${s}`);if(nt(n("json")))return{...JSON.parse(ot(n("json"),"utf8")),copy:n}}async function Kt(t,e){let n=z(t),s=N(t.jobs??(n.parallel?"auto":1)),i;return W(M(n,["turnt"],e),t,e,async(a,c)=>{i??=await tt(t.runnerVersion,e);let r={command:i,options:n},o=0,u=p=>{o+=p.match(/^(?:not )?ok \d/gm)?.length??0,e.log.progress(o,a.length,p)},h=async(p,l)=>{let g={...r,context:{...e,signal:l},scratch:p,onStdout:u},y=[];for(let v of U(a,s,c||n.envs.length>0))y.push(await A(v,s,S=>ft(S,g)));return y.flat()},m=await e.log.group(`${c?"Retry":"Run"} ${T(a.length,"test")} with Turnt`,()=>L(
p=>I(e.signal,t.timeout,l=>h(p,l))));return{results:new Map(m.flatMap(p=>p.tests.map((l,g)=>[p.batch.tests[g],l]))),problems:[...gt(m),...m.flatMap(p=>p.fault??[])]}})}async function ft(t,{command:e,options:n,context:s,scratch:i,onStdout:a}){let c=J(lt(i,"batch-")),[r="",...o]=e,u=[],h=new C(16*1024),m=await H({command:r,args:[...o,...F(n,t.env),"--",...t.paths],cwd:s.cwd,env:it(c,s.env),signal:s.signal,onStdout:f=>{u.push(f),a(f.toString())},onStderr:f=>{h.add(f.toString()),s.log.output(f.toString())}}),
{points:d,stray:p}=et(Buffer.concat(u).toString(),t.tests),l=_(c,d.length+1)?.outputs.some(f=>!f.same);l&&!p&&d.length<t.tests.length&&d.push({ok:!1,notes:""});let g=d.map((f,j)=>G(t.tests[j],ht(f,_(c,j+1)),s)),y=!l&&d.length===t.tests.length,v=m.kind==="exited"&&m.code<=(d.some(f=>!f.ok)?1:0);if(m.kind==="stopped"||y&&v&&!p)return{batch:t,tests:g,exit:m};let S=y?void 0:t.tests[d.length-(l?1:0)],$=t.tests.length-d.length,at=[`Turnt ${R(m)}${S?` at ${x(S)}`:", which no failed test explains"}.`,$>
0?` ${T($,"test")} never reported.`:"",p?` It reported a test that its configuration does not give: ${p}`:"",`
${yt(h.text())}`];return{batch:t,tests:g,exit:m,fault:{message:at.join("")}}}function ht(t,e){let n=e&&e.seconds*1e3;if(t.ok)return{durationMs:n,mismatches:[]};let s=`${t.notes}
This Turnt cannot be watched, so there is no diff. Set runner-version to install one that can.`;if(!e)return{failure:s,mismatches:[]};let i=e.outputs.flatMap(({snapshot:o,source:u,same:h},m)=>{if(h)return[];let[d,p]=["expected","actual"].map(l=>D(e.copy(`${m}.${l}`)));return[{snapshot:o,source:u,expected:d,actual:p}]}),a={stdout:e.copy("stdout"),stderr:e.copy("stderr")},c=i.length===0&&!t.notes.startsWith("exit code")?t.notes||"failed":void 0,r=t.notes.startsWith("exit code")?e.code:void 0;return{
durationMs:n,wrongExitCode:r,failure:c,mismatches:i,streams:a}}function gt(t){let e=t.filter(r=>r.exit.kind==="stopped"),[n]=e;if(!n)return[];let s=e.reduce((r,o)=>r+o.batch.tests.length-o.tests.length,0),i=n.batch.tests[n.tests.length],a=i?` while running ${x(i)}`:"",c=t.reduce((r,o)=>r+o.batch.tests.length,0);return[{message:`Turnt ${R(n.exit)}${a}. ${B(s)} of ${T(c,"test")} never reported.`}]}function yt(t){let e=t.lastIndexOf(`Traceback (most recent call last):
`),n=e<0?t:t.slice(e).split(`
`).slice(1).filter(s=>!s.startsWith(" ")).join(`
`);return k(n,20)}export{Kt as runTurnt};
